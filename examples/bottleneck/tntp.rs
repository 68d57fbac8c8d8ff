//! Reads a road network in the TNTP format of transport research.

use crate::roads::Roads;
use crate::support::Outcome;
use crate::support::names::Spelling;
use crate::support::text::Text;

pub fn is_tntp(text: &Text) -> bool {
    text.lines().any(|(_, line)| line.starts_with("<NUMBER OF"))
}

pub fn read(text: &Text) -> Outcome<Roads> {
    let (mut roads, mut links, mut first_through) = (Roads::new(Spelling::default()), None, 0);
    roads.are_one_way = true;
    for (place, line) in text.lines().filter(|(_, line)| !line.starts_with('~')) {
        if let Some(count) = line.strip_prefix("<NUMBER OF LINKS>") {
            links = Some(place.count(count.trim())? as usize);
        } else if let Some(node) = line.strip_prefix("<FIRST THRU NODE>") {
            first_through = place.count(node.trim())?;
        } else if !line.starts_with('<') {
            let [from, to, capacity, ..] =
                line.trim_end_matches(';').split_whitespace().collect::<Vec<_>>()[..]
            else {
                return Err(place.refuse("expected two nodes and a capacity"));
            };
            let numbers = [place.count(from)?, place.count(to)?];
            let [from, to] = numbers.map(|number| number.to_string());
            let ends =
                roads.add([place.cell(&from), place.cell(&to)], "", place.number(capacity)?)?;
            let zones =
                ends.into_iter().zip(numbers).filter(|end| (1..first_through).contains(&end.1));
            roads.zones.extend(zones.map(|end| end.0));
        }
    }
    match (roads.map.edge_count(), links) {
        (0, _) => Err(text.refuse("there are no links")),
        (found, Some(links)) if found != links => {
            Err(text.refuse(format!("{links} links are declared, but there are {found}")))
        }
        _ => {
            text.summarize(format!(
                "a TNTP network of {}, with capacities from the third field",
                roads.counts()
            ));
            Ok(roads)
        }
    }
}
