//! The key of a sentence in the catalogue, which spares the program a second copy of its English. build.rs shares it.

/// The 32-bit FNV-1a hash.
pub fn of(english: &str) -> u32 {
    english.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}
