use std::hash::{BuildHasher, RandomState};
use std::io::{self, IsTerminal, Write};

use aps::testing::Generator;
use clap::Args;

use crate::Result;
use crate::failure::Exit;
use crate::options::DialectFlag;
use crate::terminal::Output;

/// Write a random APS program, which is well typed and runs without an error
#[derive(Args)]
#[command(after_help = "Examples:
  aps-repl gen --dialect aps1 --seed 7
  aps-repl gen --ill-typed | aps-repl check -")]
pub struct Generate {
    /// The same seed gives the same program [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Plant exactly one type error
    #[arg(long)]
    ill_typed: bool,

    #[command(flatten)]
    dialect: DialectFlag,
}

impl Generate {
    pub fn run(self, output: &Output) -> Result {
        let generator = Generator::new(self.dialect.dialect);
        let write = if self.ill_typed { Generator::ill_typed } else { Generator::well_typed };
        output.text(write(&generator, self.seed.unwrap_or_else(random_seed)))?;
        Ok(Exit::Success)
    }
}

/// A seed that is short enough to type again. A level has no comments to write it in.
fn random_seed() -> u64 {
    let seed = RandomState::new().hash_one(()) % 1_000_000_000;
    if io::stderr().is_terminal() {
        writeln!(io::stderr(), "seed {seed}").ok();
    }
    seed
}
