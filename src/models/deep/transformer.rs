//! GPT-2 and RoBERTa on candle. Its ready-made models cannot take a pass in which each row sees rows of its own.

use std::f32::consts::LOG2_E;
use std::ops::Range;

use candle_core::safetensors::SliceSafetensors;
use candle_core::{CpuStorage, Device, InplaceOp2, Layout, Result, Tensor, bail};
use candle_nn::ops::{layer_norm, softmax_last_dim};
use itertools::Itertools;
use rayon::prelude::*;
use serde::Deserialize;

use crate::models::nn::squash;

/// Both vocabularies list common tokens first. The rest hold little of the chance, and would take a quarter of the time.
const COMMON_TOKENS: usize = 12_000;
/// A pass is padded to a multiple of this many rows, which fill a vector register.
const LANES: usize = 8;
const EPSILON: f32 = 1e-5;
/// RoBERTa's positions start after that of its padding.
const ROBERTA_FIRST_POSITION: usize = 2;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    Gpt2,
    Roberta,
}

#[derive(Deserialize)]
pub(super) struct Config {
    pub model_type: Kind,
    pub bos_token_id: u32,
    pub eos_token_id: u32,
    #[serde(alias = "n_head")]
    num_attention_heads: std::num::NonZeroUsize,
    #[serde(alias = "n_layer")]
    num_hidden_layers: usize,
}

/// A token of a pass.
pub(super) struct Row {
    pub token: u32,
    pub position: usize,
    /// The rows that it attends to.
    pub sees: [Range<usize>; 2],
}

/// A matrix with a row for each output, or a layer norm's factors, and the biases. The matrix takes a column for each
/// token: with few tokens, its weights are then read in order, which is twice as fast.
struct Affine(Tensor, Tensor);

struct Block {
    attention: Affine,
    mix: Affine,
    widen: Affine,
    narrow: Affine,
    norms: [Affine; 2],
}

pub(super) struct Transformer {
    kind: Kind,
    heads: usize,
    tokens: Tensor,
    positions: Tensor,
    blocks: Vec<Block>,
    /// GPT-2's comes last, and RoBERTa's first.
    norm: Affine,
    /// RoBERTa's last layer, its norm, and each token's bias.
    head: Option<(Affine, Affine, Vec<f32>)>,
}

impl Transformer {
    pub(super) fn load(bytes: &[u8], config: &Config) -> Result<Self> {
        let file = SliceSafetensors::new(bytes)?;
        let tensor = |name: &str| file.load(name, &Device::Cpu);
        let affine =
            |name: &str| Result::Ok(Affine(tensor(&format!("{name}.weight"))?, tensor(&format!("{name}.bias"))?));
        let turned = |name: &str| affine(name).and_then(|it| Ok(Affine(turn(&it.0)?, it.1)));
        let (kind, heads, layers) = (config.model_type, config.num_attention_heads.get(), 0..config.num_hidden_layers);
        if kind == Kind::Gpt2 {
            let block = |layer| {
                let part = |name: &str| turned(&format!("h.{layer}.{name}"));
                let norm = |name: &str| affine(&format!("h.{layer}.{name}"));
                let (attention, mix, norms) =
                    (part("attn.c_attn")?, part("attn.c_proj")?, [norm("ln_1")?, norm("ln_2")?]);
                Result::Ok(Block { attention, mix, widen: part("mlp.c_fc")?, narrow: part("mlp.c_proj")?, norms })
            };
            let (tokens, positions, norm) = (tensor("wte.weight")?, tensor("wpe.weight")?, affine("ln_f")?);
            return Ok(Self {
                kind,
                heads,
                tokens,
                positions,
                blocks: layers.into_par_iter().map(block).collect::<Result<_>>()?,
                norm,
                head: None,
            });
        }
        let block = |layer| {
            let name = |part: &str| format!("roberta.encoder.layer.{layer}.{part}");
            let [query, key, value] =
                ["query", "key", "value"].map(|it| affine(&name(&format!("attention.self.{it}"))));
            let (query, key, value) = (query?, key?, value?);
            Result::Ok(Block {
                attention: Affine(
                    Tensor::cat(&[query.0, key.0, value.0], 0)?,
                    Tensor::cat(&[query.1, key.1, value.1], 0)?,
                ),
                mix: affine(&name("attention.output.dense"))?,
                widen: affine(&name("intermediate.dense"))?,
                narrow: affine(&name("output.dense"))?,
                norms: [affine(&name("attention.output.LayerNorm"))?, affine(&name("output.LayerNorm"))?],
            })
        };
        let embedding = |name: &str| tensor(&format!("roberta.embeddings.{name}_embeddings.weight"));
        let positions = embedding("position")?.broadcast_add(&embedding("token_type")?)?;
        Ok(Self {
            kind,
            heads,
            tokens: embedding("word")?,
            positions: positions.roll(-(ROBERTA_FIRST_POSITION as i32), 0)?,
            blocks: layers.into_par_iter().map(block).collect::<Result<_>>()?,
            norm: affine("roberta.embeddings.LayerNorm")?,
            head: Some((affine("lm_head.dense")?, affine("lm_head.layer_norm")?, tensor("lm_head.bias")?.to_vec1()?)),
        })
    }

    /// The logarithm, in bits, of the chance of each wanted token at its row.
    pub(super) fn chances(&self, rows: &[Row], wanted: &[(usize, u32)]) -> Result<Vec<f32>> {
        if wanted.is_empty() {
            return Ok(Vec::new());
        }
        let asked = wanted.iter().map(|&(row, _)| row as u32).unique().collect_vec();
        let states = select(&self.states(rows)?, asked.iter().copied())?;
        let states = match &self.head {
            None => self.norm.normalize(&states)?,
            Some((layer, norm, _)) => norm.normalize(&turn(&layer.apply(&turn(&states)?, true)?)?)?,
        };
        let bias = |token: usize| self.head.as_ref().and_then(|head| head.2.get(token)).copied().unwrap_or(0.0);
        let common = COMMON_TOKENS.min(self.tokens.dim(0)?);
        let scores = self.tokens.narrow(0, 0, common)?.matmul(&turn(&states)?)?.t()?.to_vec2::<f32>()?;
        let total = |scores: &Vec<f32>| log_sum(scores.iter().enumerate().map(|(token, score)| score + bias(token)));
        let totals = scores.iter().map(total).collect_vec();
        let places =
            wanted.iter().filter_map(|&(row, _)| asked.iter().position(|&it| it as usize == row)).collect_vec();
        let own =
            select(&self.tokens, wanted.iter().map(|it| it.1))? * select(&states, places.iter().map(|&at| at as u32))?;
        let chance = |((score, &(_, token)), place): ((f32, &(usize, u32)), usize)| {
            let (score, is_common) = (score + bias(token as usize), (token as usize) < common);
            LOG2_E * (score - if is_common { totals[place] } else { log_sum([totals[place], score].into_iter()) })
        };
        Ok(own?.sum(1)?.to_vec1::<f32>()?.into_iter().zip(wanted).zip(places).map(chance).collect())
    }

    /// A row for each token.
    fn states(&self, rows: &[Row]) -> Result<Tensor> {
        let rows = rows.iter().cycle().take(rows.len().next_multiple_of(LANES)).collect_vec();
        let mut hidden = vec![f32::NEG_INFINITY; rows.len() * rows.len()];
        for (row, hidden) in rows.iter().zip(hidden.chunks_mut(rows.len())) {
            row.sees.iter().for_each(|seen| hidden[seen.clone()].fill(0.0));
        }
        let hidden = Tensor::from_vec(hidden, (rows.len(), rows.len()), &Device::Cpu)?;
        let positions = select(&self.positions, rows.iter().map(|row| row.position as u32))?;
        let mut states = (select(&self.tokens, rows.iter().map(|row| row.token))? + positions)?;
        if self.kind == Kind::Roberta {
            states = self.norm.normalize(&states)?;
        }
        for block in &self.blocks {
            let attend = |states: &Tensor| {
                block.mix.apply(&self.attend(&block.attention.apply(states, false)?, &hidden)?, false)
            };
            let feed = |states: &Tensor| block.narrow.apply(&block.widen.apply(states, true)?, false);
            for (step, norm) in [&attend as &dyn Fn(&Tensor) -> Result<Tensor>, &feed].into_iter().zip(&block.norms) {
                states = match self.kind {
                    Kind::Gpt2 => (turn(&step(&turn(&norm.normalize(&states)?)?)?)? + states)?,
                    Kind::Roberta => norm.normalize(&(turn(&step(&turn(&states)?)?)? + states)?)?,
                };
            }
        }
        Ok(states)
    }

    /// `joined` has a column for each token, with its query, key and value.
    fn attend(&self, joined: &Tensor, hidden: &Tensor) -> Result<Tensor> {
        let (height, tokens) = joined.dims2()?;
        let size = height / 3 / self.heads;
        let parts = joined.reshape((3 * self.heads, size, tokens))?.chunk(3, 0)?;
        let scores = (parts[0].t()?.matmul(&parts[1])? / (size as f64).sqrt())?.broadcast_add(hidden)?;
        parts[2].matmul(&softmax_last_dim(&scores)?.t()?)?.reshape((height / 3, tokens))
    }
}

fn turn(matrix: &Tensor) -> Result<Tensor> {
    matrix.t()?.contiguous()
}

fn select(table: &Tensor, rows: impl Iterator<Item = u32>) -> Result<Tensor> {
    table.index_select(&Tensor::from_iter(rows, &Device::Cpu)?, 0)
}

fn log_sum(logs: impl Iterator<Item = f32> + Clone) -> f32 {
    let peak = logs.clone().fold(f32::MIN, f32::max);
    peak + logs.filter(|log| *log > peak - 16.0).map(|log| (log - peak).exp()).sum::<f32>().ln()
}

impl Affine {
    fn apply(&self, inputs: &Tensor, then_gelu: bool) -> Result<Tensor> {
        let outputs = self.0.matmul(inputs)?;
        outputs.inplace_op2(&self.1, &AddToRows { then_gelu })?;
        Ok(outputs)
    }

    fn normalize(&self, inputs: &Tensor) -> Result<Tensor> {
        layer_norm(inputs, &self.0, &self.1, EPSILON)
    }
}

/// Adds a bias to each row of a fresh matrix. candle's own GELU calls `tanh` for each number, which is slow.
struct AddToRows {
    then_gelu: bool,
}

impl InplaceOp2 for AddToRows {
    fn name(&self) -> &'static str {
        "add-to-rows"
    }

    fn cpu_fwd(&self, sums: &mut CpuStorage, _: &Layout, added: &CpuStorage, _: &Layout) -> Result<()> {
        let (CpuStorage::F32(sums), CpuStorage::F32(added)) = (sums, added) else { bail!("the weights are not f32") };
        let width = (sums.len() / added.len().max(1)).max(1);
        sums.chunks_mut(width).zip(added).for_each(|(row, bias)| row.iter_mut().for_each(|sum| *sum += bias));
        if self.then_gelu {
            sums.iter_mut().for_each(|x| *x *= 0.5 + 0.5 * squash(0.797_884_6 * (*x + 0.044_715 * *x * *x * *x)));
        }
        Ok(())
    }
}
