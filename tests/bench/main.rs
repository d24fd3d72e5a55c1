//! `cargo bench`: both engines beside Lua 5.4 and LuaJIT, as ratios of CPU time within one run.

#[cfg(unix)]
mod measure;
#[cfg(unix)]
mod tables;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.split_first() {
        #[cfg(unix)]
        Some((first, job)) if first == measure::AS_TIMER => measure::be_the_timer(job),
        #[cfg(unix)]
        _ if arguments.iter().any(|it| it == "--bench") => tables::print_all(),
        _ => {
            println!("skipped: this benchmark runs under `cargo bench`, on Unix");
            Ok(())
        }
    }
}
