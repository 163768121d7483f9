"""A button that copies text. Streamlit's own shows only under a mouse, which a phone has not."""

import streamlit as st

_BUTTON = st.components.v2.component(
    "wakewise_copy",
    html='<button type="button" aria-live="polite"></button>',
    css="""
    button {
      font: inherit; color: white; background: var(--st-primary-color); cursor: pointer;
      border: 0; border-radius: var(--st-button-radius); min-height: 2.5rem; padding: 0 1rem;
    }
    button:hover { filter: brightness(0.9); }
    """,
    js="""
    export default function ({ data, parentElement }) {
      const button = parentElement.querySelector("button");
      button.textContent = data.label;
      button.onclick = async () => {
        try {
          await navigator.clipboard.writeText(data.text);
          button.textContent = "Copied";
        } catch {  // Browsers keep the clipboard from pages that are not served over HTTPS.
          button.textContent = "Not copied: select it below instead";
        }
      };
    }
    """,
)


def copy_button(label: str, text: str, key: str) -> None:
    _BUTTON(key=key, data={"label": label, "text": text})
