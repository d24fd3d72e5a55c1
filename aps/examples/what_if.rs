//! A search by forking: how to measure 4 litres with jugs of 3 and 5. Each move is tried on a clone.

use std::collections::{HashSet, VecDeque};

use aps::Interpreter;

const JUGS: &str = "
    VAR small int; SET small 0;
    VAR large int; SET large 0;
    PROC pour [var from:int, var to:int, size:int] [
      CONST moved int (if (lt from (sub size to)) from (sub size to));
      SET from (sub from moved);
      SET to (add to moved)
    ]";

const MOVES: [&str; 6] = [
    "SET small 3",
    "SET large 5",
    "SET small 0",
    "SET large 0",
    "CALL pour (adr small) (adr large) 5",
    "CALL pour (adr large) (adr small) 3",
];

fn main() -> aps::Result<()> {
    let mut start = Interpreter::new();
    start.eval(JUGS)?;

    let (mut worlds, mut seen) = (VecDeque::from([(start, Vec::new())]), HashSet::new());
    while let Some((world, story)) = worlds.pop_front() {
        let (small, large) = (world.get::<i64>("small")?, world.get::<i64>("large")?);
        if large == 4 {
            println!("{}", story.join(";\n"));
            break;
        }
        if seen.insert((small, large)) {
            for step in MOVES {
                let mut fork = world.clone();
                fork.eval(step)?;
                worlds.push_back((fork, [&story[..], &[step]].concat()));
            }
        }
    }
    Ok(())
}
