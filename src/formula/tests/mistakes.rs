use super::*;

fn mistake(text: &str) -> Error {
    let scope = scope(&[("a", "2"), ("heating", "1"), ("g", "x")]);
    scope.read("equation.f", text, ANY).err().unwrap_or_else(|| panic!("{text} was read"))
}

/// Each line is a formula, the part of it to blame, and words of the message.
fn assert_refused(lines: &str) {
    for line in lines.trim().lines() {
        let [text, part, says] = line.split('#').map(str::trim).collect::<Vec<_>>()[..] else { panic!("{line}") };
        let error = mistake(text);
        assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Input, Some("equation.f")), "{text}");
        assert_eq!(blamed(text, &error), part, "{text}: {error}");
        assert!(error.message.to_string().contains(says), "{text}: {error}");
    }
}

#[test]
fn a_mistake_is_marked_and_explained() {
    assert_refused(
        r"
        0,5*x             # 0,5      # decimal comma. Write it with a point: 0.5
                          #          # empty
        sin(0,5x)         # 0,5      # decimal comma
        0{,}5             # 0{,}5    # 0.5
        if(x<0,5, 1, 2)   # 0,5      # decimal comma
        x, y              # ,        # comma
        sin(x             # (        # never closed
        x)                # )        # never opened
        (x]               # ]        # does not match
        |x                # |        # bars
        x +               # +        # stops after +
        x * / 2           # /        # missing before /
        sin()             # )        # missing before )
        u = 0             # =        # right-hand side
        3!                # !        # cannot stand here
        x % 2             # %        # mod(x, 2)
        x @ 2             # @        # character @
        u'                # u'       # u_x
        1e999             # 1e999    # finite
        -inf              # inf      # finite
        atan2(x)          # atan2(x) # atan2(y, x)
        if x < 1          # if       # if(x < 1, 2, 3)
        1 if x, 2         # 2        # if(x < 1, 2, 3)
        g(x, 2)           # g        # not a function
        \begin{array}     # \begin   # LaTeX
        \frac{1}          # \frac    # \frac{1}{2}
        np.sinc(x)        # np.sinc  # Did you mean sin?
        exact             # exact    # equation.exact
        𝑥² − π·kappa + 1  # kappa    # kappa is not a known name
        heatng x          # heatng   # Did you mean heating?
        power*x           # power    # add it as a parameter
        sinx              # sinx     # Did you mean sin(x)?
        ",
    );
}

#[test]
fn what_could_be_misread_is_refused() {
    assert_refused(
        r"
        1 - ux            # ux       # u_x
        uxx               # uxx      # u_xx
        ut                # ut       # u_t
        2uux              # uux      # u_x
        u_xt              # u_xt     # not a derivative
        u_tt              # u_tt     # without u_tt
        eta               # eta      # not a known name
        acot(x)           # acot     # not a known name
        x2                # x2       # not a known name
        sin^-1(x)         # sin      # asin(x)
        \tan^{-1} x       # \tan     # asin(x)
        cos⁻¹(x)          # cos      # asin(x)
        sin x/2           # sin      # brackets
        sin x y           # sin      # brackets
        sin x * y         # sin      # brackets
        sin x (1 - x)     # sin      # brackets
        \sin 2 e^{-t}     # \sin     # brackets
        sin -x            # sin      # brackets
        ln 2x             # ln       # brackets
        √x²               # √        # brackets
        1 000             # 1 000    # two numbers
        1.2.3             # 1.2.3    # two numbers
        x.5               # .        # character
        1½                # 1½       # two numbers
        sin ½x            # sin      # brackets
        eˣ²               # ²        # character
        x²^3              # ²        # character
        x[0]*x[1]         # x[0]     # index
        |2|x| - 1|        # |        # bars
        (x<0)|(y<0)|(t<0) # |(y<0)|  # or between
        ",
    );
}

#[test]
fn only_a_name_that_a_parameter_would_mend_is_offered() {
    let offered =
        ["kappa x", "κ x", r"\kappa_{1}", "2s", "ux", "exact", "np.sinc(x)"].map(|it| mistake(it).unknown_name);
    let offered = offered.each_ref().map(Option::as_deref);
    assert_eq!(offered, [Some("kappa"), Some("kappa"), Some("kappa_1"), Some("s"), None, None, None]);
}
