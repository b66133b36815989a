//! Trains the confidence model's network by stochastic gradient descent, and writes it.

use anyhow::Result;
use fastrand::Rng;
use itertools::Itertools;
use ngrammar::internal::analysis::LanguageData;
use ngrammar::internal::decide::network::{Network, Scaling, WIDTH, Weights, add_scaled, input_category};
use ngrammar::internal::edit::{CATEGORIES, Feature, MISSING, Scale};
use ngrammar::internal::nn::logistic;
use rayon::prelude::*;
use rusqlite::{Connection, params};

use super::examples::Example;
use crate::progress;

const FEATURES: usize = Feature::ALL.len();
const EPOCHS: usize = 5;
const FIRST_RATE: f32 = 0.006;
/// A category seen in a smaller share of the examples gets no weights.
const RAREST_CATEGORY: usize = 3000;
/// Each word or tag is hidden this often, so that the network cannot lean on having seen it.
const HIDDEN_SHARE: u8 = 40;
/// Two copies train apart on this many examples and are then averaged. A fixed number keeps the result the same on
/// any machine.
const STRIDE: usize = 4000;

pub fn train(examples: &[&Example]) -> Network {
    let mut random = Rng::with_seed(1);
    let mut network =
        lay_out(&examples.iter().copied().step_by(examples.len().div_ceil(150_000).max(1)).collect_vec(), &mut random);
    let mut order = examples.to_vec();
    let bar =
        progress::bar(format_args!("Fitting the network on {} examples from held-out text", examples.len()), EPOCHS);
    for epoch in 0..EPOCHS {
        random.shuffle(&mut order);
        for (number, batch) in order.chunks(2 * STRIDE).enumerate() {
            let done = (epoch as f32 + (number * 2 * STRIDE) as f32 / order.len() as f32) / EPOCHS as f32;
            let seed = random.u64(..);
            let descend = |part: &[&Example]| {
                let (mut copy, mut random) = (network.clone(), Rng::with_seed(seed));
                part.iter().for_each(|example| step(&mut copy, example, FIRST_RATE * (1.0 - done), &mut random));
                copy
            };
            network = batch
                .par_chunks(STRIDE)
                .map(descend)
                .collect::<Vec<_>>()
                .into_iter()
                .reduce(average)
                .unwrap_or_default();
        }
        bar.inc(1);
    }
    network
}

fn average(mut a: Network, b: Network) -> Network {
    let ours = a.inputs.iter_mut().chain(&mut a.hidden).chain([&mut a.output]).flatten();
    ours.zip(b.inputs.iter().chain(&b.hidden).chain([&b.output]).flatten())
        .for_each(|(ours, theirs)| *ours = (*ours + theirs) / 2.0);
    a
}

/// A network with an input for each amount and each common category, and random weights.
fn lay_out(sample: &[&Example], random: &mut Rng) -> Network {
    let mut network = Network::default();
    let mut weights = |spread: f32| -> Weights { std::array::from_fn(|_| (2.0 * random.f32() - 1.0) * spread) };
    for (feature, &(_, scale)) in
        Feature::ALL.iter().enumerate().filter(|(feature, _)| *feature != Feature::Network as usize)
    {
        let values = || sample.iter().map(|example| example.features.0[feature]);
        let counts = values().map(|value| input_category(scale, value)).counts();
        for (category, _) in counts
            .into_iter()
            .filter(|(_, count)| *count > sample.len() / RAREST_CATEGORY || scale == Scale::Rule)
            .sorted()
        {
            network.places[feature][category] = network.inputs.len() as u16;
            network.inputs.push(weights(if scale == Scale::Unit { 0.03 } else { 0.12 }));
        }
        let amounts = values().filter(|&value| value != MISSING).collect_vec();
        let plain = Scaling { is_ratio: amounts.iter().all(|&amount| amount > 0.0), mean: 0.0, factor: 0.1 };
        let logs = amounts.iter().map(|&amount| f64::from(plain.apply(amount) / plain.factor)).collect_vec();
        let mean = logs.iter().sum::<f64>() / logs.len().max(1) as f64;
        let variance = logs.iter().map(|log| (log - mean).powi(2)).sum::<f64>() / logs.len().max(1) as f64;
        network.scalings[feature] =
            Scaling { mean: mean as f32, factor: 1.0 / (variance.sqrt() as f32).max(0.05), ..plain };
    }
    network.hidden = (0..=WIDTH).map(|_| weights(0.25)).collect();
    network.output = weights(0.25);
    network
}

fn step(network: &mut Network, example: &Example, rate: f32, random: &mut Rng) {
    let mut inputs = [(0, 0.0); FEATURES];
    for ((slot, input), (_, scale)) in inputs.iter_mut().zip(network.encode(&example.features)).zip(Feature::ALL) {
        if *scale != Scale::Unit || random.u8(..) >= HIDDEN_SHARE {
            *slot = input;
        }
    }
    let ([first, second], log_odds) = network.forward(inputs.into_iter());
    let mut error = example.label - logistic(log_odds);
    // Most edits are plainly wrong, and learning from a few of those, each more, saves most of the work.
    if error.abs() < 0.02 {
        if random.f32() * 0.02 >= error.abs() {
            return;
        }
        error = 0.02_f32.copysign(error);
    }
    let at_second: Weights =
        std::array::from_fn(|unit| if second[unit] > 0.0 { rate * error * network.output[unit] } else { 0.0 });
    let mut at_first = [0.0; WIDTH];
    for unit in (0..WIDTH).filter(|&unit| first[unit] > 0.0) {
        at_first[unit] = network.hidden[unit].iter().zip(&at_second).map(|(weight, change)| weight * change).sum();
        add_scaled(&mut network.hidden[unit], &at_second, first[unit]);
    }
    add_scaled(&mut network.hidden[WIDTH], &at_second, 1.0);
    add_scaled(&mut network.output, &second, rate * error);
    for (index, strength) in inputs.into_iter().filter(|(index, _)| *index > 0) {
        add_scaled(&mut network.inputs[usize::from(index)], &at_first, strength);
    }
}

pub fn write(database: &Connection, network: &Network, data: &LanguageData) -> Result<()> {
    let mut insert = database.prepare("INSERT INTO confidence_network VALUES (?, ?, ?, ?, ?, ?, ?)")?;
    let mut row = |layer: u8, feature: &str, category: &str, weights: &Weights, scaling: Option<Scaling>| {
        let bytes = weights.iter().flat_map(|weight| weight.to_le_bytes()).collect_vec();
        insert.execute(params![
            layer,
            feature,
            category,
            bytes,
            scaling.map(|it| it.is_ratio),
            scaling.map(|it| it.mean),
            scaling.map(|it| it.factor)
        ])
    };
    for ((feature, &(name, scale)), category) in Feature::ALL.iter().enumerate().cartesian_product(0..CATEGORIES) {
        if let place @ 1.. = usize::from(network.places[feature][category]) {
            let scaling = (scale == Scale::Amount && category == 0).then_some(network.scalings[feature]);
            row(
                1,
                name,
                &if scaling.is_some() { String::new() } else { scale.name(category, data) },
                &network.inputs[place],
                scaling,
            )?;
        }
    }
    for (unit, weights) in network.hidden.iter().enumerate() {
        row(2, &unit.to_string(), "", weights, None)?;
    }
    row(3, "", "", &network.output, None)?;
    Ok(())
}
