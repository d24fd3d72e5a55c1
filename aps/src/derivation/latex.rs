//! A derivation as a LaTeX document, which needs only the packages of a base installation.

use unicode_normalization::UnicodeNormalization;

use super::conclusion::Conclusion;
use super::legend::SUBSCRIPTS;
use super::parts::Parts;
use super::tree::{Derivation, Node, Status};

/// What fits on a page, in characters of the typewriter font and in bars.
const WIDEST: usize = 168;
const TALLEST: usize = 12;
/// How many names of parts fit in one row of premises.
const ROW: usize = 16;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{amsmath,amssymb,color}
% \infer{rule}{premises}{conclusion} and \stack{line\\line}, for text in \ttfamily\frenchspacing.
\newcommand{\stack}[1]{\begin{tabular}[b]{@{}c@{}}#1\end{tabular}}
\newcommand{\infer}[3]{\stack{#2\\\hline\rule{0pt}{2.6ex}#3}\,\raisebox{2ex}{\scriptsize\sffamily#1}}
\newcommand{\also}{\hspace{1.5em}}
\newcommand{\fails}[1]{\textcolor{red}{#1}}
\setlength{\parindent}{0pt}
\begin{document}
\raggedright
";

impl Derivation {
    /// A document for `pdflatex`. A tree that is larger than the page is split into named parts.
    pub fn to_latex(&self) -> String {
        let parts = Parts::by_size(self, WIDEST, TALLEST);
        let mut text = format!(
            "{PREAMBLE}\\footnotesize\\ttfamily\\frenchspacing\n{{\\large {}}}\n",
            escape(&self.title())
        );
        for &root in &parts.roots {
            text += "\n\\bigskip ";
            if let Some(name) = parts.heading(root) {
                text += &format!("{}:\\par\\nopagebreak", escape(&name));
            }
            text += &format!("\\centerline{{%\n{}}}\n", inference(root, &parts, 1));
        }
        text += "\n\\bigskip where\n";
        for (name, meaning) in self.legend() {
            text += &format!(
                "\n\\hangindent4em\\quad {}\n",
                escape(&format!("{name} = {meaning}")).replace("; ", ";\n")
            );
        }
        text + "\\end{document}\n"
    }
}

fn inference(node: Node<'_>, parts: &Parts<'_>, depth: usize) -> String {
    let styled = |latex: String| {
        if node.status() == Status::Failed { format!("\\fails{{{latex}}}") } else { latex }
    };
    let mut above = Vec::new();
    let remarks: Vec<_> = node.remarks().iter().map(|remark| styled(escape(remark))).collect();
    if !remarks.is_empty() {
        above.push(format!("\\stack{{{}}}", remarks.join("\\\\{}")));
    }
    for premise in node.premises() {
        above.push(match parts.name(premise) {
            Some(name) => escape(&name),
            None => inference(premise, parts, depth + 1),
        });
    }
    let new_line = format!("%\n{}", "  ".repeat(depth));
    let rows: Vec<_> =
        above.chunks(ROW).map(|row| row.join(&format!("\\also{new_line}"))).collect();
    let above = rows.join(&format!("\\\\{new_line}"));
    let below = styled(judgement(node.conclusion()));
    format!("\\infer{{{}}}{{{new_line}{above}}}{new_line}{{{below}}}", node.rule())
}

fn judgement(conclusion: &Conclusion) -> String {
    format!(
        "{}$\\vdash_{{\\textsc{{\\rmfamily {}}}}}$ {}",
        escape(&conclusion.left()),
        conclusion.subscript().to_lowercase(),
        escape(&conclusion.right())
    )
}

/// Any text as ASCII that LaTeX only prints.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        if SUBSCRIPTS.contains(&c) {
            let digits: String = rest.chars().map_while(digit).collect();
            escaped += &format!("\\textsubscript{{{digits}}}");
            rest = rest.trim_start_matches(SUBSCRIPTS);
        } else {
            escaped += &character(c);
            rest = &rest[c.len_utf8()..];
        }
    }
    escaped
}

fn digit(subscript: char) -> Option<char> {
    SUBSCRIPTS.into_iter().zip('0'..).find(|&(it, _)| it == subscript).map(|(_, digit)| digit)
}

fn character(c: char) -> String {
    let symbol = match c {
        'Γ' => "\\Gamma",
        'ρ' => "\\rho",
        'σ' => "\\sigma",
        'ω' => "\\omega",
        'ε' => "\\varepsilon",
        'λ' => "\\lambda",
        'π' => "\\pi",
        '⊢' => "\\vdash",
        '⇝' => "\\rightsquigarrow",
        '·' => "\\cdot",
        '✗' => "\\times",
        '…' => "\\ldots",
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => {
            return format!("\\symbol{{{}}}", u32::from(c));
        }
        '`' | '\'' => return format!("{{{c}}}"),
        ' '..='~' => return c.into(),
        _ => return letter(c),
    };
    format!("${symbol}$")
}

/// A Latin letter with its accent, or else the character's number.
fn letter(c: char) -> String {
    const ACCENTS: [(char, char); 6] = [
        ('\u{300}', '`'),
        ('\u{301}', '\''),
        ('\u{302}', '^'),
        ('\u{303}', '~'),
        ('\u{308}', '"'),
        ('\u{327}', 'c'),
    ];
    if let [base, mark] = c.nfd().collect::<Vec<_>>()[..]
        && base.is_ascii_alphabetic()
        && let Some((_, accent)) = ACCENTS.iter().find(|it| it.0 == mark)
    {
        return format!("\\{accent}{{{base}}}");
    }
    format!("<U+{:04X}>", u32::from(c))
}
