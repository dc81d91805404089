//! Usage: verifier PROGRAM NEAR_MISSES SECONDS SEED CERTIFICATE...
//!
//! Compares `dehn-verify` with the checker: on the certificates, on each with a byte damaged, on the
//! folder of the checker's own test cases, and then for that long on forgeries.

use dehn_fuzz::pool::Pool;
use dehn_fuzz::verifier::{BATCH, Tally};
use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};
use std::{env, fs, io};

/// Those of the covered kinds. Each needs a near miss for which both programs name it.
const CONDITIONS: &str = "X1 D1 D3 D4 D5 P1 P2 P3 S1 S2 S3 S4 S5 S6 S7 S8 S9 S10 F1 F2 F3 F4 F5 F6 \
    A1 A2 A3 A4 A5 A6 A7 L1 L2 L3 L4 W1 W2 W3 W4 W5 W6 W7 W8 W9 E1 E2 E3 E4 E5 E6 E7 E8 \
    Q1 Q2 Q3 Q6 Q7 T1 T2 T3 T4 T5 N1 N2 N3 I1 I2 I3 I4 I5 I6 I7 V1 V2 V3 V4 O1 O2 O4 J4 J5 J6 J7 J8";
/// Longer certificates are not damaged at each byte.
const SHORT: usize = 100;
const MOST_SHOWN: usize = 20;

/// The file cut at each byte, and with the lowest and the highest bit of each byte flipped.
fn damaged(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..bytes.len()).flat_map(|place| {
        let flipped = |bit| [&bytes[..place], &[bytes[place] ^ bit], &bytes[place + 1..]].concat();
        [bytes[..place].to_vec(), flipped(1), flipped(128)]
    })
}

fn compare(program: &Path, name: &str, files: &[Vec<u8>]) -> io::Result<Tally> {
    let mut tally = Tally::default();
    for batch in files.chunks(BATCH) {
        tally.compare(program, batch)?;
    }
    println!("{name}: {tally}");
    Ok(tally)
}

fn compare_forgeries(program: &Path, mut pool: Pool, time: Duration) -> io::Result<Tally> {
    let (mut tally, start) = (Tally::default(), Instant::now());
    while start.elapsed() < time {
        let batch = Vec::from_iter((0..BATCH).map(|_| pool.draw()));
        tally.compare(program, &batch)?.into_iter().for_each(|accepted| pool.keep(accepted));
    }
    println!("forgeries: {tally}");
    Ok(tally)
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(env::args().skip(1));
    let ([program, near_misses, seconds, seed, _, ..], Some(paths)) =
        (&arguments[..], arguments.get(4..))
    else {
        return Err("usage: verifier PROGRAM NEAR_MISSES SECONDS SEED CERTIFICATE...".into());
    };
    let (program, time) = (Path::new(program), Duration::from_secs(seconds.parse()?));
    let given = paths.iter().map(fs::read).collect::<Result<Vec<_>, _>>()?;
    let short = given.iter().filter(|bytes| bytes.len() <= SHORT);
    let cases = fs::read_dir(near_misses)?.map(|entry| fs::read(entry?.path()));

    let tallies = [
        compare(program, "near misses", &cases.collect::<Result<Vec<_>, _>>()?)?,
        compare(program, "certificates", &given)?,
        compare(program, "damaged", &Vec::from_iter(short.flat_map(|bytes| damaged(bytes))))?,
        compare_forgeries(program, Pool::new(given, seed.parse()?), time)?,
    ];
    let mut disagreements = Vec::from_iter(tallies.iter().flat_map(|tally| &tally.disagreements));
    disagreements.sort_by_key(|disagreement| disagreement.bytes.len());
    for (number, disagreement) in disagreements.iter().take(MOST_SHOWN).enumerate() {
        let path = format!("fuzz/artifacts/verifier-{seed}-{number}.dcert");
        fs::create_dir_all("fuzz/artifacts")?;
        fs::write(&path, &disagreement.bytes)?;
        println!("{path}\n{}", disagreement.account);
    }
    let is_unnamed = |condition: &&str| !tallies[0].conditions.contains(*condition);
    let unnamed = Vec::from_iter(CONDITIONS.split_whitespace().filter(is_unnamed));
    if !unnamed.is_empty() {
        return Err(format!("no near miss has both name {}", unnamed.join(", ")).into());
    }
    if tallies[1].over_limit > 0 {
        return Err("dehn-verify finds an honest certificate too costly".into());
    }
    if !disagreements.is_empty() {
        return Err(format!("the two disagree on {} files", disagreements.len()).into());
    }
    Ok(())
}
