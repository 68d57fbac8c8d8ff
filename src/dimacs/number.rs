//! Whole numbers in any decimal spelling, read exactly: no float is involved.

/// Why a field is not a whole number of at most 128 bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Flaw {
    NotANumber,
    Negative,
    Fractional,
    TooLarge,
}

#[inline]
pub(super) fn parse(field: &[u8]) -> Result<u128, Flaw> {
    if (1..=19).contains(&field.len()) && field.iter().all(u8::is_ascii_digit) {
        return Ok(field
            .iter()
            .fold(0, |value, digit| value * 10 + u64::from(digit - b'0'))
            .into());
    }
    parse_decimal(field)
}

fn parse_decimal(field: &[u8]) -> Result<u128, Flaw> {
    let (negative, field) = split_sign(field);
    let (mantissa, exponent) = split_at(field, |byte| byte.eq_ignore_ascii_case(&b'e'));
    let (whole, fraction) = split_at(mantissa, |&byte| byte == b'.');
    let fraction = fraction.unwrap_or_default();
    let digits = [whole, fraction].concat();
    let (shrinks, exponent) = split_sign(exponent.unwrap_or(b"0"));
    if [&digits[..], exponent]
        .iter()
        .any(|part| part.is_empty() || !part.iter().all(u8::is_ascii_digit))
    {
        return Err(Flaw::NotANumber);
    }

    let Some(last) = digits.iter().rposition(|&digit| digit != b'0') else { return Ok(0) };
    if negative {
        return Err(Flaw::Negative);
    }
    let exponent = i128::from(
        value_of(exponent).and_then(|value| u64::try_from(value).ok()).unwrap_or(u64::MAX),
    );
    // The number is `digits[..=last]` followed by this many zeros.
    let zeros = whole.len() as i128 - 1 - last as i128 + if shrinks { -exponent } else { exponent };
    if zeros < 0 {
        return Err(Flaw::Fractional);
    }
    let scale = u32::try_from(zeros).ok().and_then(|zeros| 10_u128.checked_pow(zeros));
    scale.and_then(|scale| value_of(&digits[..=last])?.checked_mul(scale)).ok_or(Flaw::TooLarge)
}

fn value_of(digits: &[u8]) -> Option<u128> {
    digits
        .iter()
        .try_fold(0_u128, |value, digit| value.checked_mul(10)?.checked_add((digit - b'0').into()))
}

fn split_sign(field: &[u8]) -> (bool, &[u8]) {
    match field {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] | rest => (false, rest),
    }
}

fn split_at(field: &[u8], is_separator: impl Fn(&u8) -> bool) -> (&[u8], Option<&[u8]>) {
    let mut parts = field.splitn(2, is_separator);
    (parts.next().unwrap_or_default(), parts.next())
}
