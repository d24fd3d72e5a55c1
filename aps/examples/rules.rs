//! A pricing rule that a shop's owner can edit: checked and compiled once, then called for each order.

use std::collections::HashMap;

use aps::vm::{self, Vm};

const RULE: &str = "
    FUN total int [item:int, quantity:int, member:bool] [
      CONST full int (mul quantity (price item));
      IF (or member (lt 9 quantity)) [ RETURN (div (mul full 90) 100) ] [ RETURN full ]
    ]";

fn main() -> aps::Result<()> {
    let prices = HashMap::from([(1, 250), (2, 1_200)]);
    let mut vm = Vm::new();
    vm.register("price", move |item: i64| prices.get(&item).copied().ok_or("no such item"));

    let checked = vm.typecheck(&vm.parse(aps::Source::new("pricing", RULE))?)?;
    vm.run(&vm::compile(&checked))?;

    for order in [(1, 2, false), (1, 10, false), (2, 1, true), (3, 1, false)] {
        match vm.call("total", order) {
            Ok(outcome) => println!("{order:?} costs {}", outcome.get::<i64>()?),
            Err(error) => println!("{order:?} is refused: {error}"),
        }
    }
    Ok(())
}
