//! Links. `#v1.DATA` holds the JSON document, zlib-compressed, in unpadded base64url. `&key=value` sets a key.

mod fragment;

#[cfg(test)]
mod tests;

use super::document::{MAX_BYTES, too_large};
use super::{Document, gallery};
use crate::{Error, Result};
use base64::engine::general_purpose::{GeneralPurpose, NO_PAD};
use base64::{Engine, alphabet::URL_SAFE};
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

/// A link may be cut at any character, and it is the checksum that must tell.
const BASE64: GeneralPurpose = GeneralPurpose::new(&URL_SAFE, NO_PAD.with_decode_allow_trailing_bits(true));

/// The most spaces that follow the JSON in a link.
const MAX_SPACES: usize = 16;

impl Document {
    /// The fragment of a link that holds the whole document, as in `#v1.eNqr…`.
    pub fn to_link(&self) -> String {
        let mut json = self.to_json();
        let mut data = String::new();
        // Programs that find links in prose leave out a final `_` or `-`. A space after the JSON gives another end.
        for _ in 0..=MAX_SPACES {
            data = BASE64.encode(compress_to_vec_zlib(json.as_bytes(), 9));
            if !data.ends_with(['_', '-']) {
                break;
            }
            json.push(' ');
        }
        format!("#v1.{data}")
    }

    /// The document of a link, which may be a fragment or a whole address.
    pub fn from_link(link: &str) -> Result<Self> {
        // Two rounds of percent-encoding make five characters of a byte.
        if link.len() > 6 * MAX_BYTES {
            return Err(too_large());
        }
        let fragment = fragment::of(link).ok_or_else(no_problem)?;
        let mut start = None;
        let mut settings = Vec::new();
        for (index, part) in fragment.split('&').filter(|part| !part.is_empty()).enumerate() {
            let document = if let Some((version, data)) = versioned(part) {
                unpack(version, data)?
            } else {
                let cut = || if index == 0 && !"example".starts_with(part) { no_problem() } else { incomplete() };
                let (key, value) = part.split_once('=').ok_or_else(cut)?;
                let (key, value) =
                    (fragment::decode(key).ok_or_else(incomplete)?, fragment::decode(value).ok_or_else(incomplete)?);
                match key.as_str() {
                    "ui" | "lang" => continue,
                    _ if value.is_empty() => return Err(incomplete()),
                    "example" => gallery::example(value.trim())?.document()?,
                    _ => {
                        let names_view = key == "view" && !value.starts_with('{');
                        settings.push((if names_view { "view.name".to_owned() } else { key }, value));
                        continue;
                    }
                }
            };
            if start.replace(document).is_some() {
                return Err(Error::input("", text!("This link holds two problems. Remove one of them.")));
            }
        }
        if start.is_none() && settings.iter().all(|(key, _)| key.starts_with("view.")) {
            return Err(no_problem());
        }
        let settings: Vec<_> = settings.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
        start.unwrap_or_default().with(&settings)
    }
}

/// The version and the data of a part such as `v1.DATA`, however little of it is left.
fn versioned(part: &str) -> Option<(&str, &str)> {
    let (version, data) = part.split_once('.').unwrap_or((part, ""));
    let version = version.strip_prefix('v')?;
    version.bytes().all(|byte| byte.is_ascii_digit()).then_some((version, data))
}

fn unpack(version: &str, data: &str) -> Result<Document> {
    match version.trim_start_matches('0') {
        "1" => {}
        "" => return Err(incomplete()),
        _ => return Err(Error::input("", text!("This link was made by a newer Malla. Open it with the latest one."))),
    }
    let digits = fragment::base64_digits(data).ok_or_else(incomplete)?;
    // A lone last digit holds no whole byte.
    let whole = digits.len() - usize::from(digits.len() % 4 == 1);
    let packed = BASE64.decode(&digits[..whole]).map_err(|_| incomplete())?;
    let json = decompress_to_vec_zlib_with_limit(&packed, MAX_BYTES + MAX_SPACES)
        .map_err(|error| if error.status == TINFLStatus::HasMoreOutput { too_large() } else { incomplete() })?;
    // The span would point into text that the user never sees.
    Document::from_bytes(json.trim_ascii_end()).map_err(|error| Error { span: None, ..error })
}

fn incomplete() -> Error {
    Error::input("", text!("This link is incomplete or damaged. Copy the whole of it again, or ask for a new one."))
}

fn no_problem() -> Error {
    Error::input("", text!("This link holds no problem. It should have a part that begins with #v1. or #example=."))
}
