//! Reads a cost matrix: a row for each person, and a column for each task.

use crate::list::{COLUMNS, COST, MOST, NEEDS, PERSON, TASK};
use crate::skills::Skills;
use crate::support::header::{Column, Fit};
use crate::support::marks::{Marks, is_number};
use crate::support::names::{Spelling, key};
use crate::support::records::{self, MOST_TITLE_ROWS, Record, Separator};
use crate::support::rows::{self, LastRow, is_total};
use crate::support::table::Layout;
use crate::support::text::Text;
use crate::support::{Outcome, notes};

/// The first field of each row is its name, and the header's is the corner.
pub struct Matrix<'a> {
    text: &'a Text,
    separator: Separator,
    header: Record<'a>,
    rows: Vec<Record<'a>>,
}

/// Whether a cell says that the person cannot do the task.
fn is_barred(text: &str) -> bool {
    !is_number(text)
        && ["", "-", "–", "—", "x", "na", "n/a", "nan", "inf", "∞"].contains(&key(text).as_str())
}

fn is_titled(title: &str, column: &Column) -> bool {
    column.fit(title).is_some_and(|fit| fit <= Fit::Synonym)
}

impl<'a> Matrix<'a> {
    pub fn find(text: &'a Text) -> Outcome<Option<Self>> {
        for separator in Separator::candidates(text) {
            let top: Vec<_> = notes::muted(|| {
                records::split(text, separator)
                    .take(MOST_TITLE_ROWS)
                    .map_while(Result::ok)
                    .collect()
            });
            let is_wide = |row: &Record<'_>| row.filled_width() > 1 && separator.is_surest_in(row);
            for start in (0..top.len()).filter(|&start| is_wide(&top[start])) {
                let shaped = |rows| Self::shaped(text, separator, top[start].clone(), rows);
                if shaped(top[start + 1..].to_vec()).is_some() {
                    return Ok(shaped(rows::below(
                        &top[start],
                        separator,
                        records::split(text, separator).skip(start + 1),
                    )?));
                }
                // A row with numbers, or as wide as the next, is no title, so no header can follow.
                let (row, next) = (&top[start], top.get(start + 1));
                let has_numbers = row.fields[1..].iter().any(|field| is_number(field));
                if (has_numbers && separator != Separator::SPACE)
                    || next.is_some_and(|next| next.filled_width() == row.filled_width())
                {
                    break;
                }
            }
        }
        Ok(None)
    }

    /// Removes an empty margin, and supplies the corner or the names where they are missing.
    fn shaped(
        text: &'a Text,
        separator: Separator,
        mut header: Record<'a>,
        mut rows: Vec<Record<'a>>,
    ) -> Option<Self> {
        let indent =
            |row: &Record<'_>| row.fields.iter().take_while(|field| field.is_empty()).count();
        let margin = rows.iter().map(indent).fold(indent(&header), usize::min);
        rows.iter_mut().chain([&mut header]).for_each(|row| _ = row.fields.drain(..margin));
        let width = header.fields.len();
        if header.fields.iter().all(|field| is_number(field)) && rows.len() + 1 == width {
            rows.insert(0, header.clone());
            (1..)
                .zip(&mut rows)
                .for_each(|(number, row)| row.fields.insert(0, format!("person {number}")));
            header.fields = (1..=width).map(|number| format!("task {number}")).collect();
            header.fields.insert(0, String::new());
        }
        if rows.iter().all(|row| row.filled_width() == width + 1)
            && !header.cell(0).text.is_empty()
            && PERSON.fit(header.cell(0).text).is_none()
        {
            header.fields.insert(0, String::new());
        }
        let mut matrix = Self { text, separator, header, rows };
        matrix.put_names_first();
        matrix.is_plausible().then_some(matrix)
    }

    /// Whether at least half of the cells of a column that say something are numbers.
    fn holds_costs(&self, index: usize) -> bool {
        let cells =
            self.rows.iter().map(|row| row.cell(index).text).filter(|text| !is_barred(text));
        2 * cells.clone().filter(|text| is_number(text)).count() >= cells.count()
    }

    fn put_names_first(&mut self) {
        let is_corner = |title: &str| title.is_empty() || is_titled(title, &PERSON);
        let mut indices =
            (0..self.header.fields.len()).filter(|&index| is_corner(self.header.cell(index).text));
        let names = indices.find(|&index| !self.holds_costs(index));
        if let Some(names) = names.filter(|_| self.holds_costs(0)) {
            for row in self.rows.iter_mut().chain([&mut self.header]) {
                row.fields.resize(row.fields.len().max(names + 1), String::new());
                row.fields[..=names].rotate_right(1);
            }
        }
    }

    fn is_plausible(&self) -> bool {
        let (corner, titles) =
            (self.header.cell(0).text, &self.header.fields[1..self.header.filled_width()]);
        let is_list = titles.iter().any(|title| {
            COLUMNS.iter().any(|column| column.name != MOST.name && is_titled(title, column))
                || COST.fit(title).is_some()
        });
        // Names that are numbers could be costs, unless the corner shows that they are a margin.
        let has_corner = corner.is_empty() || PERSON.fit(corner).or(TASK.fit(corner)).is_some();
        let has_names = has_corner
            || !titles
                .iter()
                .chain(self.rows.iter().flat_map(|row| row.fields.first()))
                .any(|name| is_number(name));
        // A column of text could be the tasks of a list, unless it trails the costs as a remark.
        let costs = (1..=titles.len()).take_while(|&index| self.holds_costs(index)).count();
        let has_only_remarks =
            costs == titles.len() || corner.is_empty() || (has_corner && costs > 1);
        let has_a_cost =
            self.rows.iter().any(|row| row.fields.iter().skip(1).any(|field| is_number(field)));
        let is_full = self.rows.iter().any(|row| row.fields.len() > titles.len());
        !is_list && has_names && has_a_cost && is_full && has_only_remarks
    }

    /// Leaves out totals and remarks, and returns the indices of the columns of costs.
    fn trim(&mut self, last_row: Option<LastRow>) -> Vec<usize> {
        rows::drop_total(&mut self.rows, &[0], last_row, |_| true);
        let is_filled = |&index: &usize| {
            self.rows.iter().chain([&self.header]).any(|row| !row.cell(index).text.is_empty())
        };
        let (costs, others): (Vec<_>, Vec<_>) = (1..self.header.fields.len())
            .filter(is_filled)
            .partition(|&index| self.holds_costs(index) && !is_total(self.header.cell(index).text));
        for index in others {
            self.header.cell(index).note("is not used: its column holds totals or text");
        }
        costs
    }

    /// A comma within a cost pushes a barred pair's empty cell beyond the header.
    fn check_split_costs(&self) -> Outcome {
        let is_long = |row: &&Record<'_>| row.fields.len() > self.header.fields.len();
        let is_in_doubt =
            self.separator == Separator::COMMA && !self.rows.iter().all(|row| is_long(&row));
        match self.rows.iter().find(is_long).filter(|_| is_in_doubt) {
            Some(row) => Err(row.place.refuse(rows::TOO_MANY_FIELDS)),
            None => Ok(()),
        }
    }

    pub fn read(mut self, layout: &Layout, spelling: Spelling) -> Outcome<Skills> {
        let columns = self.trim(layout.last_row);
        rows::check_widths(&self.header, &self.rows)?;
        self.check_split_costs()?;
        let corner = self.header.cell(0).text;
        let rows_are_people = TASK.fit(corner).is_none() || PERSON.fit(corner).is_some();

        let mut skills = Skills::new(spelling);
        let mut party = |record: &Record<'_>, index, is_person| {
            let (name, known) = (record.cell(index), skills.can_do.node_count());
            if name.text.is_empty() {
                return Err(name
                    .place
                    .refuse(format!("the matrix has no name in field {}", index + 1)));
            } else if is_titled(name.text, &MOST) || is_titled(name.text, &NEEDS) {
                return Err(name.refuse("looks like quotas, which a matrix cannot have: use the columns person, most, task, needs and cost"));
            }
            let node = skills.party(name, is_person, 1)?;
            if node.index() == known {
                Ok(node)
            } else {
                Err(name.refuse("is in the matrix twice"))
            }
        };
        let down: Vec<_> =
            self.rows.iter().map(|row| party(row, 0, rows_are_people)).collect::<Outcome<_>>()?;
        let across: Vec<_> = columns
            .iter()
            .map(|&index| party(&self.header, index, !rows_are_people))
            .collect::<Outcome<_>>()?;

        let (mut pairs, mut cells) = (Vec::new(), Vec::new());
        for (row, &down) in self.rows.iter().zip(&down) {
            for (&index, &across) in
                columns.iter().zip(&across).filter(|&(&index, _)| !is_barred(row.cell(index).text))
            {
                pairs.push(if rows_are_people { (down, across) } else { (across, down) });
                cells.push(row.cell(index));
            }
        }
        let marks = Marks {
            given: self.text.decimal_mark,
            point_is_usual: self.separator == Separator::COMMA,
        };
        let costs = marks.read(&cells)?;
        for ((person, task), cost) in pairs.into_iter().zip(costs.values) {
            // No name comes twice, so no pair does.
            let _ = skills.allow(person, task, Some(cost));
        }
        self.text.summarize(format!(
            "a cost matrix from line {} with a row for each {}, parted by {} ({}): {}",
            self.header.place.line,
            if rows_are_people { "person" } else { "task" },
            self.separator.name(),
            costs.marks,
            skills.counts(),
        ));
        Ok(skills)
    }
}
