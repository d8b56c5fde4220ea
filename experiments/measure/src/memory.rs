//! Keeping a run within memory, by splitting the contestants of a large input into heats.

use pareto_bits_samples::{Contestant, Subject};

use crate::host::Place;
use crate::inputs::Source;
use crate::roster::Player;

const GIB: f64 = (1u64 << 30) as f64;

/// The bytes that a run may hold: two thirds of the machine, and never above 7.25 GiB.
pub fn default_budget(machine_bytes: Option<u64>) -> u64 {
    (machine_bytes.map_or(4.0 * GIB, |bytes| bytes as f64 * 2.0 / 3.0)).min(7.25 * GIB) as u64
}

/// A generous guess at a structure's size, in multiples of its plain input.
fn footprint(contestant: Contestant) -> f64 {
    use Contestant::*;
    match contestant {
        SucdsSArray | SuxEliasFano | SdslSd => 3.5,
        Rrr | RrrPublished | SucdsDArray | WaveletRrr => 2.0,
        SuxSelect9 | SuxAdapt | SdslPlain | RsDict | WaveletSucds => 1.6,
        Fast | FastPublished | SucdsRank9Sel | QwtNarrow | Succinct | SdslRrr15 | WaveletFast
        | WaveletQwt => 1.35,
        _ => 1.07,
    }
}

/// Splits `players`, in order, into heats that fit, or says why the input must be left out.
pub fn heats(source: &Source, players: &[Player], budget: u64) -> Result<Vec<Vec<Player>>, String> {
    // The input, the oracle, and the temporaries of the greediest build.
    let (plain_bytes, overhead) = match source.kind.subject() {
        Subject::Bits => (source.len as f64 / 8.0, 3.3),
        Subject::Symbols => (source.len as f64, 12.0),
    };
    let room = budget as f64 / plain_bytes - overhead;
    let need = |heat: &[Player]| {
        let has_copy = |place| f64::from(heat.iter().any(|&player| Place::of(player) == place));
        heat.iter()
            .map(|player| footprint(player.contestant))
            .sum::<f64>()
            + has_copy(Place::DefaultBuild)
            + has_copy(Place::Sdsl)
    };
    if need(players) <= room {
        return Ok(vec![players.to_vec()]);
    }
    let largest = players.chunks(1).map(need).fold(0.0, f64::max);
    if largest > room {
        let needed = (largest + overhead) * plain_bytes;
        return Err(format!(
            "it needs {:.2} GiB of memory, and this run may use {:.2}",
            needed / GIB,
            budget as f64 / GIB
        ));
    }
    let mut heats: Vec<Vec<Player>> = Vec::new();
    for &player in players {
        match heats.last_mut() {
            // The default build is compared within itself, so it starts a heat of its own.
            Some(heat)
                if heat[0].build == player.build
                    && need(&[heat, &[player][..]].concat()) <= room =>
            {
                heat.push(player)
            }
            _ => heats.push(vec![player]),
        }
    }
    Ok(heats)
}

#[cfg(test)]
mod tests {
    use pareto_bits_samples::Build;

    use super::*;

    #[test]
    fn less_memory_means_more_heats_and_then_none() {
        let players =
            [Contestant::Dense, Contestant::Vers, Contestant::Bitm].map(|contestant| Player {
                contestant,
                build: Build::Native,
            });
        let source = Source::uniform(8000, 50.0);
        let sizes = |budget| {
            heats(&source, &players, budget)
                .map(|heats| heats.iter().map(Vec::len).collect::<Vec<_>>())
        };
        assert_eq!(sizes(7000), Ok(vec![3]));
        assert_eq!(sizes(6000), Ok(vec![2, 1]));
        assert!(sizes(4000).unwrap_err().contains("GiB"));
    }
}
