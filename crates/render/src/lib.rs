//! Traces, trees, rules and graphs as text, LaTeX, HTML, SVG and DOT.
