//! A derivation as one self-contained page.

use super::parts::{self, Page, Premise, Tree};
use super::tree::{Derivation, Node};
use crate::rules::book::{Formula, Rule, Stretch};
use crate::source::printable;

/// What fits in a laptop's window beside the source, in characters, and a screen or two of lines.
const PAGE: Page = Page::Bars { width: 128, height: 56 };

impl Derivation {
    /// A page with inference bars. The pointer shows the source of a judgement, the rule of a name,
    /// and the content of an environment or a store. A click folds a node.
    pub fn to_html(&self) -> String {
        let title = escape(&self.title());
        let mut page = format!("<title>{title}</title>\n<main>\n<h1>{title}</h1>\n");
        page += "<p>Premises read from left to right, then downwards. Point at a judgement, a rule \
                 or a coloured letter to see what it stands for. Click a judgement to fold it.</p>\n";
        if let Some(error) = self.error() {
            page += &format!("<p class=error>{}</p>\n", escape(&error.to_string()));
        }
        let mut writer = Writer::default();
        for part in parts::cut(self, PAGE) {
            if let Some(name) = &part.name {
                page += &format!("<h2 id={name}>{name} <small>{}</small></h2>\n", part.caption);
            }
            page += &format!("<section>{}</section>\n", writer.inference(&part.tree));
        }
        page += &format!("</main>\n{}{}", self.aside(), writer.tips());
        // Spans count the bytes of the exact text, whose line ends an HTML parser would change.
        let exact = serde_json::json!(self.source.text()).to_string().replace('<', "\\u003c");
        page += &format!("<script id=text type=application/json>{exact}</script>");
        include_str!("page.html").replacen("<!-- content -->", &page, 1)
    }

    /// The source and the legend, each of whose entries holds the tip for its name.
    fn aside(&self) -> String {
        let mut legend = String::new();
        for entry in &self.legend {
            let name = &entry.name;
            legend += &format!(
                "<li>{} = {}<template id=tip-{name}>{name} = {}</template>\n",
                formula(name),
                formula(&entry.meaning),
                escape(entry.content.as_str()),
            );
        }
        format!(
            "<aside>\n<h2>Source</h2>\n<pre id=source>\n{}</pre>\n<h2>Legend</h2>\n<ul>\n{legend}</ul>\n</aside>\n",
            escape(self.source.text()),
        )
    }
}

#[derive(Default)]
struct Writer {
    /// The rules that the page has named so far. A rule's rank identifies its tip.
    rules: Vec<Rule>,
}

impl Writer {
    fn inference(&mut self, Tree { node, rows, is_stacked }: &Tree<'_>) -> String {
        let remarks: Vec<_> = node.remarks().iter().map(formula).collect();
        let mut above = String::from("<div class=row>");
        if !remarks.is_empty() {
            above += &format!("<div class=remarks>{}</div>", remarks.join("\n"));
        }
        for (rank, row) in rows.iter().enumerate() {
            if rank > 0 || (*is_stacked && !remarks.is_empty()) {
                above += "</div><div class=row>";
            }
            for premise in row {
                above += &self.premise(premise);
            }
        }
        format!(
            "<div class=\"node {}{}\"><div class=above>{above}</div></div>{}{}</div>",
            node.status(),
            if *is_stacked { " stacked" } else { "" },
            self.rule(node.definition()),
            judgement(*node, "button"),
        )
    }

    fn premise(&mut self, premise: &Premise<'_>) -> String {
        match premise {
            Premise::Shown(tree) => self.inference(tree),
            Premise::Cited(node, name) => {
                format!("<a class=cited href=#{name}><b>{name}</b>{}</a>", judgement(*node, "span"))
            }
        }
    }

    fn rule(&mut self, rule: Rule) -> String {
        if !self.rules.contains(&rule) {
            self.rules.push(rule);
        }
        let rank = self.rules.iter().position(|&known| known == rule).unwrap_or_default();
        format!("<span class=rule tabindex=0 data-tip={rank}>{}</span>", rule.name())
    }

    fn tips(&self) -> String {
        let mut tips = String::new();
        for (rank, rule) in self.rules.iter().enumerate() {
            tips += &format!(
                "<template id=tip-{rank}><p>{}</p><pre>{}</pre></template>\n",
                escape(rule.summary()),
                escape(&rule.drawing().join("\n")),
            );
        }
        tips
    }
}

fn judgement(node: Node<'_>, tag: &str) -> String {
    let place = match node.span() {
        Some(span) => format!(" data-start={} data-end={}", span.start(), span.end()),
        None => String::new(),
    };
    let conclusion = node.conclusion();
    format!(
        "<{tag} class=judgement{place}>{}⊢<sub>{}</sub> {}</{tag}>",
        formula(&conclusion.left()),
        conclusion.subscript(),
        formula(&conclusion.right()),
    )
}

fn formula(formula: &Formula) -> String {
    let mut html = String::new();
    for stretch in formula.stretches() {
        match stretch {
            Stretch::Text(text) => html += &escape(text),
            Stretch::Symbol(name) => html += &format!("<var>{name}</var>"),
        }
    }
    html
}

fn escape(text: &str) -> String {
    let text: String =
        text.replace("\r\n", "\n").replace('\r', "\n").chars().map(printable).collect();
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
