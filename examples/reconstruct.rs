//! Prints the likeliest missing edges of a network: `cargo run --example reconstruct [FILE]`.

use netmend::{Dataset, Error, Settings};

fn main() -> Result<(), Error> {
    let file = std::env::args().nth(1);
    let data = Dataset::read(file.as_deref().unwrap_or("example:karate"))?;
    let result = Settings::new().run(&data)?;
    let edges = result.estimates.edges;
    println!("{:.0} ± {:.0} edges", edges.mean, edges.sd);
    for pair in result.missing().take(10) {
        println!("{:.2}  {} - {}", pair.probability, pair.source, pair.target);
    }
    Ok(())
}
