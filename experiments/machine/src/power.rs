//! A laptop's power, which changes its speed.

use std::env::consts::OS;
use std::fs;
use std::process::{self, Command, Stdio};

use crate::{linux, output_of};

/// What the system does not tell is `None`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Power {
    /// Whether it draws on its battery.
    pub on_battery: Option<bool>,
    /// Whether macOS is in Low Power Mode.
    pub low_power_mode: Option<bool>,
}

impl Power {
    /// Asks the system.
    pub fn now() -> Self {
        let pmset = |arguments: &[&str]| output_of("/usr/bin/pmset", arguments).unwrap_or_default();
        match OS {
            "macos" => Self::from_pmset(&pmset(&["-g", "batt"]), &pmset(&["-g"])),
            _ => Self {
                on_battery: linux_is_discharging(),
                low_power_mode: None,
            },
        }
    }

    fn from_pmset(source: &str, settings: &str) -> Self {
        // Macs that also have a High Power Mode call the setting `powermode`, where 2 means high.
        let mode = settings.lines().find_map(|line| {
            let mut words = line.split_whitespace();
            matches!(words.next()?, "lowpowermode" | "powermode").then(|| words.next())?
        });
        Self {
            on_battery: source
                .split_once("drawing from '")
                .map(|(_, name)| name.starts_with("Battery")),
            low_power_mode: mode.map(|mode| mode == "1"),
        }
    }

    /// What the user should change before measuring.
    pub fn warnings(self) -> impl Iterator<Item = &'static str> {
        let battery = "this machine is on battery, which may slow it down: plug it in";
        let low_power = "Low Power Mode slows the cores down: turn it off in System Settings";
        let battery = (self.on_battery == Some(true)).then_some(battery);
        let low_power = (self.low_power_mode == Some(true)).then_some(low_power);
        battery.into_iter().chain(low_power)
    }
}

fn linux_is_discharging() -> Option<bool> {
    let supplies = fs::read_dir("/sys/class/power_supply").ok()?.flatten();
    let is_discharging = |supply: fs::DirEntry| {
        let of = |file: &str| linux::read(supply.path().join(file));
        // A mouse has a battery too.
        let is_the_machines = of("type")? == "Battery" && of("scope").as_deref() != Some("Device");
        is_the_machines.then_some(of("status")? == "Discharging")
    };
    supplies.filter_map(is_discharging).max()
}

/// Keeps a Mac from sleeping until this process ends, however it ends.
pub fn keep_awake() {
    if OS != "macos" {
        return;
    }
    let started = Command::new("/usr/bin/caffeinate")
        .args(["-i", "-w", &process::id().to_string()])
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn();
    if let Err(error) = started {
        eprintln!("warning: cannot start caffeinate ({error}), so keep the Mac awake yourself");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pmset_is_read_in_both_of_its_spellings() {
        let battery = "Now drawing from 'Battery Power'\n -InternalBattery-0 80%; discharging";
        let mains = "Now drawing from 'AC Power'\n -InternalBattery-0 100%; charged";
        for (source, settings, on_battery, low_power_mode, warnings) in [
            (
                battery,
                " sleep 1\n lowpowermode   1\n",
                Some(true),
                Some(true),
                2,
            ),
            (
                mains,
                " powermode 1\n powernap 0",
                Some(false),
                Some(true),
                1,
            ),
            (
                mains,
                " powernap 1\n powermode 2",
                Some(false),
                Some(false),
                0,
            ),
            ("", "", None, None, 0),
        ] {
            let power = Power::from_pmset(source, settings);
            assert_eq!(
                (power.on_battery, power.low_power_mode),
                (on_battery, low_power_mode)
            );
            assert_eq!(power.warnings().count(), warnings);
        }
    }
}
