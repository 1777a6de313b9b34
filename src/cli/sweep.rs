//! `netmend sweep`.

use super::Failure;

#[derive(clap::Args)]
pub struct Args {}

pub fn execute(_args: Args) -> Result<(), Failure> {
    todo!()
}
