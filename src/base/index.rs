//! Tries the nodes of an index of words, since the `fst` crate trusts them and panics on one that is malformed.
//!
//! A node is read backwards from its address, and leads only to nodes before it.

const VERSION: u64 = 3;
const HEADER: usize = 16;
/// The number of keys, the root's address and a checksum.
const FOOTER: usize = 20;
/// The address of a final node with no transitions, which takes no bytes.
const EMPTY: usize = 0;
/// A node with more transitions also has a table of 256 bytes.
const MOST_WITHOUT_TABLE: usize = 32;
/// Ids and offsets have 32 bits, so their sum along a key cannot overflow.
const WIDEST_OUTPUT: usize = 4;

/// Whether every key can be looked up without a panic.
pub(super) fn is_sound(index: &[u8]) -> bool {
    walk(index).is_some()
}

fn walk(index: &[u8]) -> Option<()> {
    let (nodes, footer) = index.split_last_chunk::<FOOTER>()?;
    (number(nodes.get(..8)?)? as u64 == VERSION && nodes.len() >= HEADER).then_some(())?;
    let mut is_reached = vec![false; nodes.len()];
    *is_reached.get_mut(number(&footer[8..16])?)? = true;
    for address in (EMPTY + 1..nodes.len()).rev() {
        if is_reached[address] {
            visit(&nodes[..=address], &mut is_reached)?;
        }
    }
    Some(())
}

/// Marks where the node at the end of `bytes` leads.
fn visit(mut bytes: &[u8], is_reached: &mut [bool]) -> Option<()> {
    let mut take = |count: usize| bytes.split_off(bytes.len().checked_sub(count)?..);
    let state = take(1)?[0];
    let (kind, low) = (state >> 6, usize::from(state & 0b11_1111));
    // The letter or the number of transitions, where the low bits have no room for it.
    let extra = if low == 0 { usize::from(take(1)?[0]) } else { low };
    if kind == 0b11 {
        is_reached[bytes.len().checked_sub(1)?] = true;
        return Some(());
    }
    let widths = usize::from(take(1)?[0]);
    let (step_width, output_width) = (widths >> 4, widths & 0b1111);
    let count = match (kind, low, extra) {
        (0b10, ..) => 1,
        (_, 0, 1) => 256,
        _ => extra,
    };
    (output_width <= WIDEST_OUTPUT && (count == 0 || (1..=8).contains(&step_width))).then_some(())?;
    if kind != 0b10 {
        take(count + if count > MOST_WITHOUT_TABLE { 256 } else { 0 })?;
    }
    let steps = take(count * step_width)?;
    take((count + usize::from(kind == 0b01)) * output_width)?;
    for step in steps.chunks(step_width.max(1)) {
        let step = number(step)?;
        is_reached[if step == 0 { EMPTY } else { bytes.len().checked_sub(step)? }] = true;
    }
    Some(())
}

fn number(digits: &[u8]) -> Option<usize> {
    digits.iter().rfold(0, |sum, &digit| sum << 8 | u64::from(digit)).try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// They make every kind of node: chains, rare letters, final nodes with outputs, and nodes with a table.
    fn keys() -> Vec<Vec<u8>> {
        let words = ["a", "an", "ant", "anthem", "anthems", "bé", "cat", "cats", "rat"].map(Vec::from);
        words.into_iter().chain((0..40).map(|byte| vec![b'x', byte])).collect()
    }

    fn index(keys: &[Vec<u8>]) -> Vec<u8> {
        let values = (1..).map(|rank| 70_000 / rank);
        fst::Map::from_iter(keys.iter().zip(values)).unwrap().into_fst().into_inner()
    }

    #[test]
    fn what_the_builder_writes_is_sound() {
        for keys in [keys(), Vec::new(), vec![Vec::new()], (0..=255).map(|byte| vec![byte]).collect()] {
            assert!(is_sound(&index(&keys)));
        }
    }

    #[test]
    fn a_forged_index_is_refused_or_safe_to_search() {
        let (keys, mut refused) = (keys(), 0);
        let whole = index(&keys);
        for (at, bits) in itertools::iproduct!(0..whole.len(), [1, 2, 4, 8, 16, 32, 64, 128, 255]) {
            let mut forged = whole.clone();
            forged[at] ^= bits;
            match is_sound(&forged).then(|| fst::Map::new(forged)) {
                Some(Ok(map)) => keys.iter().for_each(|key| _ = map.get(key)),
                _ => refused += 1,
            }
        }
        assert!(refused > 0 && (0..whole.len()).step_by(7).any(|length| !is_sound(&whole[..length])));
    }
}
