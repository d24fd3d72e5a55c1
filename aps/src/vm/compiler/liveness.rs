//! Finds the registers whose values may still be read. The collector looks at no other, and machine
//! code keeps no other.

use crate::vm::bytecode::{Compiled, MAIN};
use crate::vm::effects::Effects;
use crate::vm::register_set::RegisterSet;

/// Adds them to what each site needs.
pub(super) fn mark_live_registers(compiled: &mut Compiled) {
    let mut live = vec![RegisterSet::NONE; compiled.code.len()];
    // A pass goes backward, so another is needed only if it has told a loop something new.
    let mut is_loop = vec![false; live.len()];
    let mut is_done = false;
    while !is_done {
        is_done = true;
        for place in (MAIN..live.len()).rev() {
            let effects = Effects::at(compiled, place);
            let mut set = if effects.falls_through { live[place + 1] } else { RegisterSet::NONE };
            if let Some(target) = compiled.code[place].jump() {
                is_loop[target] |= target <= place;
                set = set.union(live[target]);
            }
            if let Some(written) = effects.writes {
                set.remove(written);
            }
            for read in effects.reads() {
                set.insert(read);
            }
            is_done &= !is_loop[place] || set == live[place];
            live[place] = set;
        }
    }
    for (site, live) in compiled.sites.iter_mut().zip(live) {
        site.needed = site.needed.union(live);
    }
}
