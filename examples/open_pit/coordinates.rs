//! Reads a block model that gives each block's coordinates.

use crate::support::Outcome;
use crate::support::decimal::Decimal;
use crate::support::header::Column;
use crate::support::table::Table;
use crate::support::units::Units;

pub const COLUMNS: [Column; 4] = [
    Column::number("x", &["ix", "xc", "east", "easting"]).required(),
    Column::number("y", &["iy", "yc", "north", "northing"]),
    Column::number("z", &["iz", "zc", "elevation"]).required(),
    Column::number("value", &["profit", "worth"]),
];

/// A box of blocks.
pub struct Model {
    /// With x fastest, then y, and the lowest bench first.
    pub values: Vec<Decimal>,
    /// The numbers of blocks along x, y and z.
    pub size: [usize; 3],
}

impl Model {
    pub fn counts(&self) -> String {
        let [width, length, benches] = self.size;
        format!("{width} by {length} by {benches} blocks")
    }
}

pub fn read(mut table: Table<'_>) -> Outcome<Model> {
    let x = table.numbers("x")?;
    let y = if table.fit("y").is_some() {
        table.numbers("y")?
    } else {
        vec![Decimal::default(); table.len()]
    };
    let (z, values) = (table.numbers("z")?, table.numbers("value")?);
    let model = arrange([x, y, z], values).map_err(|cause| table.refuse(cause))?;
    table.summarize(&format!("{}, taken as cubes with z upwards", model.counts()));
    Ok(model)
}

/// The blocks must fill a box, each of them once.
pub fn arrange(axes: [Vec<Decimal>; 3], values: Vec<Decimal>) -> Outcome<Model> {
    let [x, y, z] = axes.map(|axis| positions(&axis));
    let ((x, width), (y, length), (z, benches)) = (x?, y?, z?);
    if width.saturating_mul(length).saturating_mul(benches) != values.len() {
        return Err(format!(
            "{} blocks do not fill a box of {width} by {length} by {benches}",
            values.len()
        )
        .into());
    }
    let mut arranged = vec![None; values.len()];
    for (row, value) in values.into_iter().enumerate() {
        arranged[x[row] + width * (y[row] + length * z[row])] = Some(value);
    }
    let values = arranged
        .into_iter()
        .collect::<Option<_>>()
        .ok_or("two blocks have the same coordinates")?;
    Ok(Model { values, size: [width, length, benches] })
}

/// Each coordinate's position along its axis, and the number of positions.
fn positions(axis: &[Decimal]) -> Outcome<(Vec<usize>, usize)> {
    let coordinates = Units::new(axis.iter().copied())?.amounts;
    let mut levels = coordinates.clone();
    levels.sort_unstable();
    levels.dedup();
    if levels.windows(3).any(|three| three[1] - three[0] != three[2] - three[1]) {
        return Err("the coordinates are not evenly spaced".into());
    }
    let position = |coordinate: &i128| levels.partition_point(|level| level < coordinate);
    Ok((coordinates.iter().map(position).collect(), levels.len()))
}
