/// What the user did at a prompt.
pub enum Typed {
    Text(String),
    /// Ctrl-C
    Cancel,
    /// Ctrl-D
    End,
}
