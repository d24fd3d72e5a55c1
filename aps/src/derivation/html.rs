//! A derivation as one self-contained page.

use super::parts::Parts;
use super::tree::{Derivation, Node};
use crate::source::printable;

/// What fits in a laptop's window beside the source, in characters and in bars.
const WIDEST: usize = 140;
const TALLEST: usize = 16;

impl Derivation {
    /// A page with inference bars. A click folds a node, and the pointer highlights its source.
    pub fn to_html(&self) -> String {
        let parts = Parts::by_size(self, WIDEST, TALLEST);
        let title = escape(&self.title());
        let mut page = format!("<title>{title}</title>\n<main>\n<h1>{title}</h1>\n");
        page +=
            "<p>Point at a judgement to see its source, and click it to fold its premises.</p>\n";
        if let Some(error) = self.error() {
            page += &format!("<p class=error>{}</p>\n", escape(&error.to_string()));
        }
        for &root in &parts.roots {
            if let Some(name) = parts.heading(root) {
                page += &format!("<h2 id={name}>{name}</h2>\n");
            }
            page += &format!("<section>{}</section>\n", inference(root, &parts));
        }
        let legend =
            self.legend().map(|(name, meaning)| format!("<li>{name} = {}\n", escape(meaning)));
        // Spans count the bytes of the exact text, whose line ends an HTML parser would change.
        let exact = serde_json::json!(self.source.text()).to_string().replace('<', "\\u003c");
        page += &format!(
            "</main>\n<aside>\n<h2>Source</h2>\n<pre id=source>\n{}</pre>\n<h2>Legend</h2>\n<ul>\n{}</ul>\n</aside>\n\
             <script id=text type=application/json>{exact}</script>",
            escape(self.source.text()),
            legend.collect::<String>(),
        );
        include_str!("page.html").replacen("<!-- content -->", &page, 1)
    }
}

fn inference(node: Node<'_>, parts: &Parts<'_>) -> String {
    let mut above = String::new();
    let remarks = node.remarks();
    if !remarks.is_empty() {
        above += &format!("<div class=remarks>{}</div>", escape(&remarks.join("\n")));
    }
    for premise in node.premises() {
        above += &match parts.name(premise) {
            Some(name) => format!("<a href=#{name}>{name}</a>"),
            None => inference(premise, parts),
        };
    }
    let place = match node.span() {
        Some(span) => format!(" data-start={} data-end={}", span.start(), span.end()),
        None => String::new(),
    };
    let conclusion = node.conclusion();
    format!(
        "<div class=\"node {}\"><div class=above>{above}</div><span class=rule>{}</span>\
         <button class=judgement{place}>{}⊢<sub>{}</sub> {}</button></div>",
        node.status(),
        node.rule(),
        conclusion.left(),
        conclusion.subscript(),
        escape(&conclusion.right()),
    )
}

fn escape(text: &str) -> String {
    let text: String =
        text.replace("\r\n", "\n").replace('\r', "\n").chars().map(printable).collect();
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
