//! A plugin that subscribes to events with its own functions, and sorts with a host function that
//! calls it back.

use aps::{Context, Interpreter, TypedFunction};

const PLUGIN: &str = "
    VAR sold int; SET sold 0;
    PROC count [price:int] [ SET sold (add sold price) ];
    CALL on_sale count;

    PROC watch [limit:int] [
      PROC warn [price:int] [ IF (lt limit price) [ ECHO price ] [] ];
      CALL on_sale warn
    ];
    CALL watch 100;

    PROC dearest_first [prices:(vec int)] [ CALL sort_by prices [price:int] (sub 0 price) ]";

type Handler = TypedFunction<(i64,), ()>;
type Key = TypedFunction<(i64,), i64>;

/// Keeps the script's procedure, to call it later.
fn on_sale(context: &mut Context, handler: Handler) -> aps::Result<()> {
    context.state::<Vec<Handler>>()?.push(handler);
    Ok(())
}

/// Calls the script's function at once.
fn sort_by(context: &mut Context, items: &mut [i64], key: Key) -> aps::Result<()> {
    let mut keyed = Vec::new();
    for &item in items.iter() {
        keyed.push((key.call(context, (item,))?, item));
    }
    keyed.sort_unstable();
    for (place, (_, item)) in items.iter_mut().zip(keyed) {
        *place = item;
    }
    Ok(())
}

fn main() -> aps::Result<()> {
    let mut shop = Interpreter::new().with_sink(|price| println!("a large sale: {price}"));
    shop.try_register("on_sale", on_sale)?;
    shop.try_register("sort_by", sort_by)?;
    let mut handlers: Vec<Handler> = Vec::new();
    shop.lend(&mut handlers).eval(aps::Source::new("plugin", PLUGIN))?;

    let mut prices = [30, 250, 80];
    for price in prices {
        for handler in &handlers {
            handler.call(&mut shop, (price,))?;
        }
    }
    shop.call("dearest_first", (&mut prices,))?;
    println!("sold {} in all: {prices:?}", shop.get::<i64>("sold")?);
    Ok(())
}
