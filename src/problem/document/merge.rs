//! A three-way merge of values, for a text that has moved on from its document and cannot be read whole.

use serde_json::{Map, Value};

/// What is `typed`, with the changes that led from `base` to `wanted`. What was typed since `base` is never removed.
pub(super) fn merged(typed: &Value, base: &Value, wanted: &Value) -> Value {
    let (Value::Object(typed), Value::Object(base), Value::Object(wanted)) = (typed, base, wanted) else {
        return if base == wanted { typed } else { wanted }.clone();
    };
    let none = Value::Object(Map::new());
    let stays = |(name, own): (&String, &Value)| {
        let value = match (base.get(name), wanted.get(name)) {
            (old, Some(new)) => merged(own, old.unwrap_or(&none), new),
            (Some(old), None) if old == own => return None,
            (Some(old), None) if old.is_object() && own.is_object() => merged(own, old, &none),
            (_, None) => own.clone(),
        };
        Some((name.clone(), value))
    };
    let added = wanted.iter().filter(|(name, _)| !base.contains_key(*name) && !typed.contains_key(*name));
    typed.iter().filter_map(stays).chain(added.map(|(name, value)| (name.clone(), value.clone()))).collect()
}
