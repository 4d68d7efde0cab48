//! Indexed files through power losses, kills and damage, at seeded moments and places.
//!
//! `FERROCOB_TRIALS` and `FERROCOB_SEED` ask for a longer or another run.

mod damage;
mod disk;
mod interruption;
mod ledger;

use fastrand::Rng;

/// A source of chance for each trial. Its seed is printed, which shows when the trial fails.
fn trials() -> impl Iterator<Item = Rng> {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse::<u64>().unwrap());
    let seeds = (setting("FERROCOB_SEED", 1959)..).take(setting("FERROCOB_TRIALS", 60) as usize);
    seeds.inspect(|seed| println!("seed {seed}")).map(Rng::with_seed)
}
