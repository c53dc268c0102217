"""The paper's tables: one model, built once and written as text, Markdown, LaTeX or HTML."""
