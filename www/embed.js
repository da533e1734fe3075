// Defines <malla-problem>.

const script = /** @type {HTMLScriptElement} */ (document.currentScript);

class Problem extends HTMLElement {
  connectedCallback() {
    new Worker(new URL("worker.js", script.src)).onmessage = ({ data }) => {
      this.textContent = `Malla ${data}`;
    };
  }
}

customElements.define("malla-problem", Problem);
