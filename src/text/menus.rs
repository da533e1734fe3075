//! What the page's menus call the choices of a document. English goes by the document's own words.

use super::{Language, language};

/// As in `www/words/keys.js`, with which a test keeps it in step. A dotted word is a key, and the others are values.
const SPANISH: &[(&str, &str)] = &[
    ("fem", "Elementos finitos"),
    ("collocation", "Colocación"),
    ("overlapping", "Colocación con traslape"),
    ("trefftz-herrera", "Trefftz-Herrera"),
    ("schwarz", "Schwarz"),
    ("optimal", "Funciones óptimas"),
    ("dg", "Galerkin discontinuo"),
    ("differences", "Diferencias finitas"),
    ("central", "Centradas"),
    ("upwind", "Contra la corriente"),
    ("hermite-4", "Hermite, cuatro burbujas"),
    ("hermite-1", "Hermite, una burbuja"),
    ("linear", "Lineal"),
    ("c0", "C⁰, de cualquier grado"),
    ("c1", "C¹, de cualquier grado"),
    ("triangle", "Triángulos"),
    ("quad", "Cuadriláteros"),
    ("falling", "Descendente"),
    ("rising", "Ascendente"),
    ("regular", "Regular"),
    ("quarter", "Nodos a un cuarto"),
    ("quarter-straight", "Nodos a un cuarto, diagonales rectas"),
    ("slow", "Nodos medios de avance lento"),
    ("refined", "Refinada en las paredes"),
    ("special", "Base de raíz cuadrada"),
    ("mapped", "Mapeada"),
    ("graded", "Graduada"),
    ("kirchhoff", "Transformada de Kirchhoff"),
    ("newton", "Newton"),
    ("picard", "Picard"),
    ("band-cholesky", "Cholesky en banda"),
    ("band-ldlt", "LDLᵀ en banda"),
    ("band-lu", "LU en banda"),
    ("sparse", "Directo disperso"),
    ("cg", "Gradiente conjugado"),
    ("sdirk4", "SDIRK4"),
    ("sdirk2", "SDIRK2"),
    ("newmark", "Newmark"),
    ("newmark4", "Newmark de orden 4"),
    ("theta", "Método theta"),
    ("explicit-euler", "Euler explícito"),
    ("backward-euler", "Euler implícito"),
    ("crank-nicolson", "Crank–Nicolson"),
    ("bdf2", "BDF2"),
    ("rk4", "RK4"),
    ("leapfrog", "Salto de rana"),
    ("lax-friedrichs", "Lax–Friedrichs"),
    ("lax-wendroff", "Lax–Wendroff"),
    ("method.local", "Problemas locales"),
    ("method.diagonal", "Diagonal"),
    ("method.streamline", "Líneas de corriente"),
    ("time.lumped", "Concentrar masa"),
];

fn spanish(is_it: impl Fn(&str) -> bool) -> Option<&'static str> {
    SPANISH.iter().find(|(word, _)| language() == Language::Spanish && is_it(word)).map(|entry| entry.1)
}

/// The name of a value, such as `fem`.
pub fn named(value: impl ToString) -> String {
    let value = value.to_string();
    spanish(|word| word.eq_ignore_ascii_case(value.trim())).map_or(value, str::to_owned)
}

/// The name of a key of `method` or `time`.
pub fn key_named(key: &str) -> &str {
    spanish(|word| word.split_once('.').is_some_and(|parts| parts.1 == key)).unwrap_or(key)
}

/// A value as a sentence gives it: by its name for those who use a menu, and by its word for those who type.
pub fn cited(value: impl ToString) -> String {
    let value = value.to_string();
    spanish(|word| word == value).map_or_else(|| value.clone(), |name| format!("«{name}» ({value})"))
}
