//! Numbers exactly as they are written: no float is involved.

/// `digits` times ten to the `exponent`. The digits end in no zero, so equal numbers are equal values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Decimal {
    digits: i128,
    exponent: i32,
}

/// Above any exponent of an `f64`.
const MOST_EXPONENT: i32 = 400;

/// Why a text is not a [`Decimal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    NotANumber,
    OutOfRange,
}

impl std::fmt::Display for Flaw {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::NotANumber => "is not a number",
            Self::OutOfRange => "has too many digits to be held exactly",
        })
    }
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn without_sign(text: &str) -> &str {
    text.strip_prefix(['-', '+']).unwrap_or(text)
}

impl Decimal {
    pub fn new(mut digits: i128, mut exponent: i32) -> Self {
        if digits == 0 {
            return Self::default();
        }
        while digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        Self { digits, exponent }
    }

    /// Reads `3`, `-3.5` or `3E+00`. Decimal places are dropped once 128 bits are full.
    pub fn parse(text: &str) -> Result<Self, Flaw> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let mantissa = without_sign(mantissa);
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        if !is_digits(&[whole, fraction].concat()) || !is_digits(without_sign(exponent)) {
            return Err(Flaw::NotANumber);
        }
        let append =
            |digits: i128, digit: u8| digits.checked_mul(10)?.checked_add((digit - b'0').into());
        let mut digits = whole.bytes().try_fold(0, append).ok_or(Flaw::OutOfRange)?;
        let mut exponent = i64::from(exponent.parse::<i32>().map_err(|_| Flaw::OutOfRange)?);
        for digit in fraction.bytes() {
            let Some(longer) = append(digits, digit) else { break };
            (digits, exponent) = (longer, exponent - 1);
        }
        if exponent.abs() > MOST_EXPONENT.into() {
            return Err(Flaw::OutOfRange);
        }
        Ok(Self::new(if text.starts_with('-') { -digits } else { digits }, exponent as i32))
    }

    pub fn is_negative(self) -> bool {
        self.digits < 0
    }

    /// The power of ten of the last digit that is not zero, if there is one.
    pub fn last_place(self) -> Option<i32> {
        (self.digits != 0).then_some(self.exponent)
    }

    pub fn times(self, factor: u32) -> Option<Self> {
        Some(Self::new(self.digits.checked_mul(factor.into())?, self.exponent))
    }

    /// The nearest multiple of ten to the `exponent`, as a count of those, if it fits.
    pub fn in_units(self, exponent: i32) -> Option<i128> {
        let power = 10_i128.checked_pow(self.exponent.abs_diff(exponent));
        match power {
            _ if self.digits == 0 => Some(0),
            _ if self.exponent >= exponent => self.digits.checked_mul(power?),
            Some(power) => Some(self.digits / power + self.digits % power / (power / 2)),
            None => Some(0),
        }
    }

    /// The number, if it is whole and in range.
    pub fn to_count(self) -> Option<u32> {
        self.in_units(0).filter(|_| self.exponent >= 0)?.try_into().ok()
    }
}

/// A whole number in full. A fraction has twelve digits, which hides the noise of a file that was
/// written from floats, but at least two decimal places.
impl std::fmt::Display for Decimal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let length = self.digits.unsigned_abs().checked_ilog10().map_or(0, |log| log as i32 + 1);
        let last = (self.exponent + length - 12).min(-2).max(self.exponent);
        let shown = self.in_units(last).map_or(*self, |digits| Self::new(digits, last));
        let (digits, zeros) = (shown.digits.unsigned_abs(), shown.exponent.unsigned_abs() as usize);
        let text = if shown.exponent >= 0 {
            format!("{digits}{}", "0".repeat(zeros))
        } else {
            let padded = format!("{digits:0width$}", width = zeros + 1);
            let (whole, fraction) = padded.split_at(padded.len() - zeros);
            format!("{whole}.{fraction}")
        };
        f.pad_integral(!self.is_negative(), "", &text)
    }
}
