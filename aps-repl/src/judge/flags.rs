//! The flags that `gen`, `test` and `grade` share.

use std::time::Duration;

use aps::testing::Feature;
use clap::Args;

use crate::failure::misspelt;

#[derive(Args)]
pub struct WithoutFlag {
    /// Leave these features out of generated programs; `test --against` shows their names
    #[arg(long, value_name = "FEATURE,...", value_delimiter = ',', value_parser = feature)]
    pub without: Vec<Feature>,
}

fn feature(name: &str) -> Result<Feature, String> {
    Feature::named(name.trim()).ok_or_else(|| {
        let names = || Feature::all().map(Feature::name);
        match misspelt(name, names()) {
            Some(other) => format!("did you mean `{other}`?"),
            None => format!("the features are {}", Vec::from_iter(names()).join(", ")),
        }
    })
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
    duration.filter(|it| !it.is_zero()).ok_or("expected a positive number, such as 10 or 0.5")
}
