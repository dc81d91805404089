//! Usage: forgeries SECONDS SEED CERTIFICATE...
//!
//! The `theorems` target without libFuzzer. A forger needs no guidance by coverage, and is many
//! times faster without its cost. The seed and the files fix the inputs.

use dehn_fuzz::{cross_check, pool::Pool};
use std::error::Error;
use std::time::{Duration, Instant};
use std::{env, fs, panic};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(env::args().skip(1));
    let ([seconds, seed, _, ..], Some(paths)) = (&arguments[..], arguments.get(2..)) else {
        return Err("usage: forgeries SECONDS SEED CERTIFICATE...".into());
    };
    let end = Instant::now() + Duration::from_secs(seconds.parse()?);
    let given = paths.iter().map(fs::read).collect::<Result<Vec<_>, _>>()?;
    let mut pool = Pool::new(given, seed.parse()?);
    let (mut inputs, mut accepted) = (0u64, 0u64);
    while Instant::now() < end {
        let bytes = pool.draw();
        inputs += 1;
        match panic::catch_unwind(|| cross_check(&bytes)) {
            Ok(false) => {}
            Ok(true) => {
                accepted += 1;
                pool.keep(bytes);
            }
            Err(_) => {
                println!("{inputs} inputs, {accepted} accepted");
                let path = format!("fuzz/artifacts/forgeries-{seed}.dcert");
                fs::create_dir_all("fuzz/artifacts")?;
                fs::write(&path, bytes)?;
                return Err(format!("the input is in {path}").into());
            }
        }
    }
    println!("{inputs} inputs, {accepted} accepted");
    Ok(())
}
