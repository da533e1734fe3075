// The section of the eigenvalues, and the choice between an eigenvalue and a slider.

import { action } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { asEigenvalue, asSlider, canBeEigenvalue, LAMBDA } from "../domain/eigen.js";
import { withName } from "../domain/names.js";
import { failureOf } from "../library/failure.js";
import { get, put } from "../session/paths.js";
import { words } from "../words.js";
import { commit } from "./edits.js";

/**
 * @import { Page } from "../page.js"
 * @import { Form } from "./form.js"
 */

/** The table and the slider that a name had before the last switch, so that the way back loses nothing. @type {WeakMap<Page, { name: string, eigen?: unknown, slider?: unknown }>} */
const aside = new WeakMap();

/** @type {(page: Page, name: string, wanted: "eigenvalue" | "slider") => void} */
function turn(page, name, wanted) {
  const [{ problem = {} }, last] = [page.session.draft, aside.get(page)];
  const kept = last?.name === name ? last : undefined;
  const slider = get(problem, ["parameters", name]) ?? kept?.slider ?? { value: 1, min: 0, max: 10 };
  const eigen = problem.eigen ?? kept?.eigen;
  aside.set(page, { name, eigen, slider });
  commit(page, problem, wanted === "slider" ? asSlider(problem, name, slider) : asEigenvalue(problem, name, eigen));
}

/** @type {(page: Page, name: string) => { label: string, act: () => void }} */
const offerOf = (page, name) => ({ label: words.makeEigenvalue(name), act: () => turn(page, name, "eigenvalue") });

/** The way out of the warning that a value of lambda leaves only u = 0. @type {(page: Page, warning: import("../library/types.js").Warning) => ReturnType<typeof offerOf> | undefined} */
export function offerFor(page, { code, field }) {
  const name = [LAMBDA, "λ"].find((one) => field === `parameters.${one}`);
  return code === "ambiguous" && name && page.ui === "full" ? offerOf(page, name) : undefined;
}

/** The eigenvalue's name, if the problem has one, whatever its mistakes. @type {(form: Form) => string | undefined} */
export function eigenvalueOf(form) {
  if (form.get(["eigen"]) !== undefined) return String(form.get(["eigen", "name"]) ?? LAMBDA);
  return form.kind === "eigen" && form.get(["parameters", LAMBDA]) === undefined ? LAMBDA : undefined;
}

/** Under the equation: what its eigenvalue is, or that a new name could be one. @param {Form} form */
export function eigenChoice(form) {
  const { page, error, problem } = form;
  const [name, lacking] = [eigenvalueOf(form), error?.unknownName];
  if (name !== undefined && (problem.eigen !== undefined || !page.session.typesetIsOld)) {
    const slider = action(words.makeSlider(name), () => turn(page, name, "slider"));
    return h("p.hint.eigen", {}, words.isEigenvalue(name), " ", slider);
  }
  const offer = lacking !== undefined && canBeEigenvalue(problem, lacking) && offerOf(page, lacking);
  return offer && h("p.hint.eigen", {}, action(offer.label, offer.act));
}

/** It changes when it is left, and the formulas follow. @type {import("./schema.js").Widget} */
export function eigenName(form, path, label) {
  const name = eigenvalueOf(form) ?? LAMBDA;
  /** @param {{ target: HTMLInputElement }} event */
  function onchange({ target }) {
    const wanted = target.value.trim() || LAMBDA;
    try {
      if (wanted !== name) return form.change((problem) => withName(problem, "eigen", name, wanted), { same: true });
    } catch (refusal) {
      // The formulas may have the new name already, and then only the table has to follow.
      if (form.error?.unknownName === wanted) return form.put(path, wanted);
      form.page.tell(failureOf(refusal).message);
    }
    target.value = name;
  }
  const props = { name: path.join("."), "aria-label": label, "aria-invalid": form.blames(path), onchange };
  const verbatim = { spellcheck: "false", autocapitalize: "off", autocomplete: "off" };
  return h("input.name.boxed", { ...props, ...verbatim, key: name, defaultValue: name });
}

/** A table that is left over from an eigenproblem keeps any other from being solved. @param {Form} form */
export function eigenRemoval(form) {
  const remove = () => form.change((problem) => put(problem, ["eigen"], undefined));
  return form.page.session.error && form.get(["eigen"]) !== undefined && action(words.noEigenvalues, remove);
}
