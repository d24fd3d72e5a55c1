//! What the editor can do, and what the server answers that it can.

use aps::analysis::Encoding;
use serde_json::{Value, json};

use super::colours;

const ENCODINGS: [(&str, Encoding); 3] =
    [("utf-8", Encoding::Utf8), ("utf-16", Encoding::Utf16), ("utf-32", Encoding::Utf32)];

#[derive(Clone, Copy, Default)]
pub struct Client {
    pub encoding: Encoding,
    pub shows_markdown: bool,
    pub nests_symbols: bool,
    pub takes_label_offsets: bool,
}

impl Client {
    /// Only what is needed is read, so that an editor's quirk elsewhere does no harm.
    pub fn new(capabilities: &Value) -> Self {
        let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
        let known = |name: &Value| ENCODINGS.into_iter().find(|(known, _)| name == known);
        let agreed = list(&capabilities["general"]["positionEncodings"]).iter().find_map(known);
        let text = &capabilities["textDocument"];
        let parameters = &text["signatureHelp"]["signatureInformation"]["parameterInformation"];
        Self {
            encoding: agreed.map(|(_, encoding)| encoding).unwrap_or_default(),
            shows_markdown: list(&text["hover"]["contentFormat"]).contains(&json!("markdown")),
            nests_symbols: text["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            takes_label_offsets: parameters["labelOffsetSupport"] == true,
        }
    }

    /// The answer to `initialize`.
    pub fn welcome(self) -> Value {
        let encoding = ENCODINGS.into_iter().find(|&(_, encoding)| encoding == self.encoding);
        json!({
            "serverInfo": { "name": "aps-repl", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": encoding.map(|(name, _)| name),
                // Whole texts: they cost little beside their analysis, and cannot drift apart.
                "textDocumentSync": { "openClose": true, "change": 1 },
                "codeActionProvider": { "codeActionKinds": ["quickfix"] },
                "completionProvider": {},
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "semanticTokensProvider": { "legend": colours::legend(), "full": true },
                "signatureHelpProvider": { "triggerCharacters": [" "] },
            },
        })
    }
}
