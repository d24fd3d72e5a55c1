//! Tables in Markdown.

pub fn header(titles: &[&str]) {
    row(titles);
    row(&vec!["---"; titles.len()]);
}

pub fn row(cells: &[impl AsRef<str>]) {
    let cells: Vec<_> = cells.iter().map(AsRef::as_ref).collect();
    println!("| {} |", cells.join(" | "));
}
