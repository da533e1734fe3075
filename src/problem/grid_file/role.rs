//! What a heading of a grid file says that its column holds, in English or Spanish.

use crate::problem::sheet::caption;

/// The first three are the places in a cell's row. The rest name vertices, the surest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Role {
    Left,
    Mid,
    Right,
    Axis,
    Position,
    /// Such a column may hold the vertices' numbers instead.
    Vertex,
}

const WORDS: [(Role, &str); 6] = [
    (Role::Left, "left start begin from izquierda izquierdo izq inicio inicial desde"),
    (Role::Mid, "mid middle midpoint midnode center centre medio media centro central intermedio"),
    (Role::Right, "right end to derecha derecho der fin final hasta"),
    (Role::Axis, "x y"),
    (
        Role::Position,
        "position positions pos coordinate coordinates coord posicion posiciones coordenada coordenadas r z radius radio",
    ),
    (Role::Vertex, "vertex vertices vertice node nodes nodo nodos point points punto puntos edge edges"),
];

/// Words that add nothing to a heading.
const FILLERS: &str = "cell element grid mesh of the i j celda elemento malla de del la extremo borde";

/// The role, and the axis if the heading names one. A heading with an unknown word, as in "left flux", has none.
pub(super) fn role(heading: &str) -> Option<(Role, Option<char>)> {
    let plain = caption(heading).to_lowercase().replace('é', "e").replace('ó', "o");
    let is_in = |list: &str, word: &str| list.split(' ').any(|known| known == word);
    let (mut best, mut axis) = (None, None);
    for word in plain.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty() && !is_in(FILLERS, word)) {
        let of = |word| WORDS.iter().find(|(_, list)| is_in(list, word)).map(|(role, _)| *role);
        // The axis may be joined on, as in "xleft".
        let role = of(word).or_else(|| of(word.strip_prefix(['x', 'y'])?).filter(|&role| role <= Role::Right))?;
        axis = word.chars().next().filter(|first| matches!(first, 'x' | 'y')).or(axis);
        best = best.filter(|&best| best < role).or(Some(role));
    }
    Some((best?, axis))
}
