use super::{BASE64, Document};
use crate::ErrorCode;
use crate::problem::fuzz::Random;
use base64::Engine;
use serde_json::json;

/// Made with Python's zlib and base64, as a script of a user's would.
const FROM_PYTHON: &str =
    "#v1.eJyrVirJLMlJVbJSck0uTUzOPLw5T0lHKSU_NzEzT8mqWqlCySraQMcwtlZHKbWwNLEkMx8snAbUUJyZp1GQqVChqVRbCwBoGxec";

fn opened(link: &str) -> Document {
    Document::from_link(link).unwrap_or_else(|error| panic!("{link}: {error}"))
}

fn sample(number: usize) -> Document {
    let f = format!("{number} sin(pi x)^2 + 1");
    Document::from_value(json!({ "title": "<b>50%</b> & más", "domain": { "x": [0, 1] }, "equation": { "f": f } }))
        .unwrap()
}

fn encoded(text: &str, kept: &str) -> String {
    let keeps = |byte: u8| byte.is_ascii_alphanumeric() || kept.as_bytes().contains(&byte);
    text.bytes().map(|byte| if keeps(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") }).collect()
}

/// The forms in which a fragment may arrive.
fn travelled(fragment: &str) -> Vec<String> {
    let address = format!("https://example.org/malla/?a=b{fragment}");
    let whole = encoded(&address, "-_.");
    vec![
        fragment[1..].to_owned(),
        format!("{address}."),
        format!(" <{address}>,\n"),
        format!("([notes]({address}))."),
        format!("\"{address}\""),
        address.replace('&', "&amp;"),
        address.replace('&', "&amp;amp;"),
        address.replace('&', "&#38;"),
        address.replace('_', "\\_").replace('&', "\\&").replace('*', "\\*"),
        encoded(&address, "-_.:/?=&#+*()"),
        format!("#{}", encoded(&fragment[1..], "-_.")),
        address.replace('#', "%23"),
        encoded(&whole, "-_.") + ".",
        whole,
        address,
    ]
}

#[test]
fn a_link_from_another_zlib_opens() {
    let wanted = json!({ "title": "Ecuación", "domain": { "x": [0, 1] }, "equation": { "f": "sin(pi x)" } });
    assert_eq!(opened(FROM_PYTHON).value(), &wanted);
    assert_eq!(opened(&format!("{FROM_PYTHON}==")).value(), &wanted);
}

#[test]
fn a_link_opens_the_same_after_its_travels() {
    for number in 0..100 {
        let (document, link) = (sample(number), sample(number).to_link());
        assert!(link.ends_with(|last: char| last.is_ascii_alphanumeric()), "{link}");
        let wrapped = [format!("{}\r\n {}", &link[..40], &link[40..]), link.replace("--", "–")];
        for form in travelled(&link).into_iter().chain(wrapped) {
            assert_eq!(opened(&form), document, "{form}");
        }
    }
}

#[test]
fn settings_follow_the_data_or_stand_alone() {
    let settings = "title=50%25%20%26%20m%C3%A1s&view=map&ui=figure&lang=es&domain.x=[0,2]&equation.f=2*u_x+sin(pi%20x)^2&method.cells=32";
    let wanted = json!({
        "title": "50% & más",
        "view": { "name": "map" },
        "domain": { "x": [0, 2] },
        "equation": { "f": "2*u_x+sin(pi x)^2" },
        "method": { "cells": 32 },
    });
    for fragment in [format!("#{settings}"), format!("{}&{settings}", sample(0).to_link())] {
        for form in travelled(&fragment) {
            assert_eq!(opened(&form).value(), &wanted, "{form}");
        }
    }
    assert_eq!(opened("(#equation.f=sin(x)).").value(), &json!({ "equation": { "f": "sin(x)" } }));
}

#[test]
fn a_link_cut_anywhere_is_incomplete() {
    for number in 0..12 {
        let link = sample(number).to_link();
        let cut_settings = ["&method.ce", "&method.cells=", "&title=m%C3"].map(|end| format!("{link}{end}"));
        for cut in (2..link.len()).map(|end| link[..end].to_owned()).chain(cut_settings) {
            let error = Document::from_link(&cut).expect_err(&cut);
            assert!(error.to_string().starts_with("This link is incomplete"), "{cut}: {error}");
        }
    }
}

#[test]
fn other_links_are_refused_with_their_cause() {
    for (link, says) in [
        ("#v2.eNqr", "newer Malla"),
        ("#v123456789012345678901234567890.", "newer Malla"),
        ("", "no problem"),
        ("https://example.org/malla/?page=2", "no problem"),
        ("https://example.org/notes#section-2", "no problem"),
        ("#view=map&ui=full", "no problem"),
        ("#example=no-such-thing", "no example"),
        (&format!("{FROM_PYTHON}&{}", &FROM_PYTHON[1..]), "two problems"),
        (&format!("{FROM_PYTHON}?method.cells=8"), "damaged"),
    ] {
        let error = Document::from_link(link).expect_err(link);
        assert!(error.code == ErrorCode::Input && error.to_string().contains(says), "{link}: {error}");
    }
}

#[test]
fn a_link_may_inflate_to_the_limit_and_no_further() {
    let full = Document::from_value(json!({ "notes": "a".repeat(999_988) })).unwrap();
    assert_eq!(full.to_json().len(), 1_000_000);
    assert!(opened(&full.to_link()) == full);
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 20_000_000], 1);
    assert_eq!(Document::from_link(&format!("#v1.{}", BASE64.encode(packed))).unwrap_err().code, ErrorCode::Limit);
}

#[test]
fn damaged_data_never_opens_another_problem() {
    let (document, link) = (sample(0), sample(0).to_link());
    let mut random = Random(3);
    for _ in 0..5000 {
        let damaged = format!("#v1.{}", random.damage(&link[4..]));
        if let Ok(found) = Document::from_link(&damaged) {
            assert_eq!(found, document, "{damaged}");
        }
        if let Ok(found) = Document::from_link(&random.damage("#domain.x=[0,1]&domain.x.1=2&a.b={c=\"%20\"}")) {
            assert_eq!(Document::parse(&found.to_toml()).unwrap(), found);
        }
    }
}
