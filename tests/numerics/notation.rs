//! What books print round their formulas; series and tables; and the mistakes that can be made with them.

use crate::meshes_support::Random;
use crate::problems::{assert_covered, assert_near, problem, quiet, refused, warned};
use malla::{Document, ErrorCode, Files, WarningCode};
use serde_json::json;
use std::f64::consts::PI;

/// The plain problem with one key set to a text, whatever is in that.
fn with_text(settings: &str, key: &str, text: &str) -> Document {
    let mut document = problem(settings);
    document.set(key, &json!(text).to_string()).unwrap();
    document
}

/// Each line has its parts between ` # `.
fn rows<const N: usize>(table: &str) -> impl Iterator<Item = [&str; N]> {
    table.trim().lines().map(|line| line.split(" # ").map(str::trim).collect::<Vec<_>>().try_into().unwrap())
}

#[test]
fn each_formula_has_the_value_of_its_plain_form() {
    let names = r#"parameters = { N = 3.5, "q̇" = 2, "q''_s" = 3, 'T_\infty' = 5 }; definitions = { "g(x)" = "x^2" }"#;
    let table = r"
        sum(x^n/n, n, 1, N)                              # x + x^2/2 + x^3/3
        sum(sum(m n x, m, 1, 2), n, 2, 3)                # 15 x
        sum(x, n, 1, 0)                                  # 0
        \sum_{n=1}^{2} \frac{x^n}{n} + 1                 # x + x^2/2 + 1
        2 ∑_(k=0)^N (k + x) x - Σ_{k=1}^2 k              # 2 (6 + 4x) x - 3
        interp(x, [0.2, 0.5, 0.6], [1, 4, 2])            # if(x < 0.2, 1, if(x < 0.5, 10x - 1, max(14 - 20x, 2)))
        interp(x, [1, 0], [0, N])                        # N (1 - x)
        heaviside(x - 0.3) + mod(3x, 1)                  # (x > 0.3) + 3x - floor(3x)
        besselj(2, x + 1)                                # 2 besselj1(x + 1)/(x + 1) - besselj0(x + 1)
        besseli0(N) besselk1(N) + besseli1(N) besselk0(N) # 1/N
        x for x < 0.3, 2 otherwise                       # if(x < 0.3, x, 2)
        x if x < 0.3 else 2                              # if(x < 0.3, x, 2)
        \begin{cases} x & x \le 0.3 \\ 2 & x > 0.3 \end{cases} # if(x < 0.3, x, 2)
        \dot{q} q″_s + T_∞                               # 11
        g(1 - x) + g(2)                                  # (1 - x)^2 + 4
        \sin\frac{\pi x}{2} \frac{x}{3}                  # sin(pi x/2) x/3";
    for [text, plain] in rows(table) {
        let mut document = with_text(names, "definitions.F", text);
        document.set("output.values.gap", &format!("integral(|F - ({plain})|)")).unwrap();
        let report = malla::solve(&document, &Files::new()).unwrap_or_else(|error| panic!("{text}: {error}")).report;
        assert!(report.figures.values["gap"] < 1e-13 && report.warnings.is_empty(), "{text}: {:?}", report.figures);
    }
}

#[test]
fn an_integral_with_differentials_has_no_weight_but_what_is_written() {
    let plate = "domain = { x = [0, 2], y = [0, 1] }; boundary.all = u = x y";
    let sector = "domain = { r = [0, 2], theta = [0, '3pi/2'] }; boundary.all = u = 1";
    let can = "domain = { r = [0, 2], z = [0, 1] }; boundary.all = u = z";
    for (settings, integral, known) in [
        (plate, "∬ u dx dy", 1.0),
        (plate, "∬ u dA", 1.0),
        (plate, r"\int_0^{0.3} \int_{1}^{2} u \, dx \, dy", 1.5 * 0.045),
        (plate, "∫_1^0 ∫_0^2 u dx dy", -1.0),
        (sector, "∬ u r dr dθ", 3.0 * PI),
        (sector, "∫_0^4 ∫_1^2 u r dr dθ", 6.0),
        (sector, "∫_0^π u(2, θ) dθ", PI),
        (can, "∬ u dr dz", 1.0),
        (can, "∫ u dV", 2.0 * PI),
    ] {
        let report = quiet(&format!("{settings}; method = {{}}; output.values.v = {integral}"));
        assert_covered(&report, "v", known, 2e-3);
    }
}

#[test]
fn the_time_may_be_called_tau_where_the_equation_says_so() {
    let march = "time = { end = 0.1, initial = 'sin(pi x)' }; method = {}; output.values.v = u(0.5) exp(pi^2 τ)";
    for equation in ["u_τ = u_xx", r"\frac{\partial u}{\partial \tau} = u''", "du/dtau = d²u/dx²"] {
        assert_covered(&quiet(&format!("{march}; equation.text = {equation}")), "v", 1.0, 1e-3);
    }
    assert_eq!(refused(&format!("{march}; equation.text = u_t = u_xx")).unknown_name.as_deref(), Some("tau"));
    warned(
        "time = { end = 0.1, initial = '0' }; parameters.a = 1; equation.text = du/dtau + u = a u_xx",
        &[WarningCode::Ambiguous],
    );
}

#[test]
fn names_of_the_user_keep_the_meaning_that_they_had() {
    for (names, source, known) in [
        ("n = 3", "nx", 1.5),
        ("delta = 2", "delta(x - 0.25)", 0.5),
        ("sum = 2, T = 3, lambda = 5", "sum T lambda", 30.0),
        ("d = 2, dx = 4, du = 8", "du/dx", 2.0),
        ("n = 3, i = 5, o = 2", "in + on", 21.0),
    ] {
        let settings = format!("parameters = {{ {names} }}; equation.f = {source}; output.values.q = flux(all)");
        assert_near(-quiet(&settings).figures.values["q"], known, 1e-12);
    }
    // The bracket after a definition that was declared without arguments is still a factor.
    let report = warned("definitions.g = x; equation.f = g(x); output.values.q = flux(all)", &[WarningCode::Ambiguous]);
    assert_near(report.figures.values["q"], -1.0 / 3.0, 1e-12);
}

#[test]
fn a_failure_recalls_a_formula_that_may_have_been_misread() {
    let error = refused("parameters = { Q = 148000, R = 8.3, T = 1200, D = 'exp(-Q/RT)' }; equation.a = D");
    assert!(error.message.to_string().contains("parameters.D too: Q/RT was read as (Q/R)*T"), "{error}");
}

#[test]
fn each_mistake_is_marked_at_its_characters_in_both_languages() {
    let table = r"
        equation.text   # T'' = ∂T/∂z               # z             # not a coordinate
        equation.text   # T_zz = 0                  # T_zz          # give the domain the key z
        equation.f      # sum(x, n, 1, inf)         # inf           # last term
        equation.f      # ∑_{n=1}^∞ x               # ∑_{n=1}^      # last term
        equation.f      # ∑_{n=1}^3 x + n           # n             # outside its series
        equation.f      # sum(x, n, 1, x)           # sum(x, n, 1, x) # bounds
        equation.f      # sum(x, 1, 3)              # sum           # number of arguments
        equation.f      # interp(x, [0, 1], [1, 2, 3]) # interp(x, [0, 1], [1, 2, 3]) # 2 and 3 entries
        equation.f      # interp(x, [0, 0], [1, 2]) # interp(x, [0, 0], [1, 2]) # rise
        equation.f      # noise(x)                  # noise(x)      # seed
        equation.f      # 1 + mean(u)               # mean          # output.values
        equation.f      # 5% x                      # %             # mod(x, 2)
        boundary.left   # u(1) = 0                  # u(1)          # lies at x = 0
        boundary.left   # u = T_0                   # T_0           # not a known name
        boundary.left   # u' > 0                    # >             # one =
        output.values.v # 1 + flux(top)             # top           # left, right
        output.values.v # 2 u(3)                    # u(3)          # outside
        output.values.v # at(1 + u^2, 3)            # at(1 + u^2, 3) # name its argument
        output.values.v # u(0.5, 1)                 # u(0.5, 1)     # steady
        output.values.v # ∫_0 u dx                  # ∫             # both bounds
        output.values.v # ∫_0^2 u dx                # ∫_0^2 u dx    # leaves the domain
        output.values.v # mean(du/dn)               # mean(du/dn)   # Name the side";
    for [key, text, blamed, says] in rows(table) {
        let [english, spanish] = [malla::Language::English, malla::Language::Spanish].map(|language| {
            malla::set_language(language);
            malla::solve(&with_text("title = it", key, text), &Files::new()).err().unwrap_or_else(|| panic!("{text}"))
        });
        let units: Vec<u16> = text.encode_utf16().collect();
        let marked = english.span.clone().map(|span| String::from_utf16_lossy(&units[span]));
        assert_eq!((english.field.as_deref(), marked.as_deref()), (Some(key), Some(blamed)), "{text}: {english}");
        assert!(english.message.to_string().contains(says) && spanish.message != english.message, "{english}");
    }
}

#[test]
fn series_and_tables_are_taken_up_to_their_limits_and_refused_beyond() {
    let series = |count: &str| format!("equation.f = sum(x/n^2, n, 1, {count})");
    let table = |rows: usize| format!("equation.f = interp(1000 x, {0:?}, {0:?})", (0..rows).collect::<Vec<_>>());
    assert_near(quiet(&series("2000")).figures.integral, (PI * PI / 6.0 - 1.0 / 2000.5) / 24.0, 1e-9);
    assert_near(quiet(&table(1000)).figures.integral, 1000.0 / 24.0, 1e-6);
    let nested = "equation.f = sum(sum(sum(sin(l m n x), l, 1, 2000), m, 1, 2000), n, 1, 2000)";
    let measures = "output.values.v = sum(u(n/501), n, 1, 501)";
    for settings in [&series("2001"), &series("1e14"), &table(1001), nested, measures] {
        assert_eq!(refused(settings).code, ErrorCode::Limit, "{settings:.80}");
    }
}

const PIECES: &str = r"T T T r z t n k g 0 1 2 0.5 ' '' _r _t _ ^ ( ) ( ) [ ] { } , , = = + - * / < | |_ ; : & \\ → ∞ ∇ Δ · d ∂ /dr /dn
    dr dz dA ∫ ∬ ∫_0^1 ∑_{n=1}^ sum( ,n,1,3) interp( ,[0,1],[1,2]) delta( heaviside( noise( besselj( mod( at( mean( flux( root(
    maximum( integral( ,left) left all T_max lim_ at for if else otherwise and \begin{cases} \end{cases} \frac{ \left. \right|_ \dot{ °C B.C. τ 😀";

/// Each key, with texts that it takes.
const MODELS: [(&str, &[&str]); 7] = [
    ("equation.text", &["1/r d/dr ( k r dT/dr ) = T_t , 0 < r < 2", "T_t = ∇ · ( g ∇ T ) + delta( r - 1.5 )"]),
    (
        "boundary.right",
        &["- k dT/dn = T - 1", "∂T/∂r |_ { r = 2 } = 0", "T ( 2 ) = 1 for t > 0", "lim_ { r → 2 } T = 0"],
    ),
    ("time.initial", &["T = r for r < 1.5 , 0 otherwise", r"\begin{cases} 1 & r < 1.5 \\ r & r ≥ 1.5 \end{cases}"]),
    ("time.until", &["maximum( T ) < 0.5 and t > 0", "flux( left ) = mean( T , left)"]),
    ("definitions.g", &["interp( T ,[0,1],[1,2])", "2 + sum( r ^ n ,n,1,3)", "∑_{n=1}^ 3 n r"]),
    ("output.values.v", &["∫_ 1 ^ 2 T dr + T_max", "at( g , root( T - 0.5 ) )", "∬ T dr dz", "k T_r at r = 1"]),
    ("output.fields.q", &["- k ∇ T", "[ T , r ]"]),
];

#[test]
fn any_damage_to_a_text_gives_a_result_or_an_error_at_a_key() {
    let base = "parameters.k = 2; definitions.g = 1 + T^2; equation.text = T_t = T_rr; boundary = { left = 'T = 1' }; \
                time = { end = 0.1, step = 0.1, initial = 1 }; method.cells = 2";
    let (pieces, mut random): (Vec<_>, _) = (PIECES.split_whitespace().collect(), Random(5));
    let mut below = |bound: usize| (random.next() * bound as f64) as usize;
    let (mut read, mut solved) = ([0; MODELS.len()], 0);
    for turn in crate::property::seeds(14_000).map(|turn| turn as usize) {
        let (key, models) = MODELS[turn % MODELS.len()];
        let mut words: Vec<&str> = models[below(models.len())].split(' ').collect();
        for _ in 0..=below(3) {
            let at = below(words.len() + 1);
            let new = (0..below(3)).map(|_| pieces[below(pieces.len())]).collect::<Vec<_>>();
            words.splice(at..(at + below(2)).min(words.len()), new);
        }
        let (text, domain) = (words.join([" ", " ", ""][below(3)]), ["r = [1, 2]", "r = [1, 2], z = [0, 1]"][below(2)]);
        let document = with_text(&format!("{base}; domain = {{ {domain} }}"), key, &text);
        let outcome = std::panic::catch_unwind(|| {
            malla::typeset(&document, &Files::new())?;
            Ok::<_, malla::Error>(malla::solve(&document, &Files::new()).is_ok())
        });
        match outcome.unwrap_or_else(|_| panic!("{key} = {text}")) {
            Ok(is_solved) => {
                (read[turn % MODELS.len()], solved) = (read[turn % MODELS.len()] + 1, solved + usize::from(is_solved))
            }
            Err(error) => {
                let span = error.span.clone().filter(|_| error.field.as_deref() == Some(key)).unwrap_or_default();
                assert!(
                    error.field.is_some() && span.start <= span.end && span.end <= text.encode_utf16().count(),
                    "{text}: {error:?}"
                );
            }
        }
    }
    assert!(read.iter().all(|&count| count > 50) && solved > 400, "{read:?}, {solved}");
}
