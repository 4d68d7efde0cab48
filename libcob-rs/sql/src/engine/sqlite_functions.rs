//! What SQLite lacks of Db2: exact decimals, checked assignments, dates and sequences. Translated statements call these.

use std::cmp::Ordering;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ferrocob_values::{Decimal, Rounding, Scale};
use rusqlite::functions::{Aggregate, Context, FunctionFlags, WindowAggregate};
use rusqlite::types::{Assign, ValueRef};
use rusqlite::{Connection, OptionalExtension, ToSql};

use crate::datetime::{Moment, date_duration};
use crate::error::{self, Error, Result};
use crate::types::Type;
use crate::value::{QUOTIENT_SCALE, Value, parse_decimal};

/// What the functions of one connection keep between calls.
#[derive(Clone, Default)]
pub struct Shared(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    /// SQLite passes on only the text of a function's error.
    failure: Option<Error>,
    now: Option<Moment>,
    last_identity: Option<i64>,
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn begin_statement(&self) {
        self.state().now = None;
    }

    pub fn take_failure(&self) -> Option<Error> {
        self.state().failure.take()
    }

    fn pass<T>(&self, result: Result<T>) -> rusqlite::Result<T> {
        result.map_err(|error| {
            rusqlite::Error::UserFunctionError(self.state().failure.insert(error).message.clone().into())
        })
    }
}

impl ToSql for Value {
    fn to_sql(&self, target: Assign) -> rusqlite::Result<()> {
        let value = match self {
            Value::Null => ValueRef::Null,
            Value::Integer(integer) => ValueRef::Integer(*integer),
            Value::Decimal(decimal) => return decimal.to_string().to_sql(target),
            Value::Float(float) => ValueRef::Real(*float),
            Value::Text(text) => ValueRef::Text(text),
            Value::Binary(bytes) => ValueRef::Blob(bytes),
        };
        value.to_sql(target)
    }
}

pub fn from_sqlite(value: ValueRef) -> Value {
    match value {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(integer) => Value::Integer(integer),
        ValueRef::Real(float) => Value::Float(float),
        ValueRef::Text(text) => Value::Text(text.to_vec()),
        ValueRef::Blob(bytes) => Value::Binary(bytes.to_vec()),
    }
}

pub fn register(connection: &Connection, shared: &Shared) -> rusqlite::Result<()> {
    // The sqlite3 shell has a collation of this name and meaning, so it can read and change the same tables.
    connection.create_collation("DECIMAL", compare_decimals)?;
    pure(connection, shared, "cob_assign", |[value, kind]| value.assign(Type::parse(&word(kind))))?;
    pure(connection, shared, "cob_compute", |[left, operator, right]| compute(&left, &word(operator), &right))?;
    pure(connection, shared, "cob_round", |[value, places, mode]| round(&value, &places, &word(mode)))?;
    pure(connection, shared, "cob_shift", |[value, amount, unit, kind]| {
        let kind = Type::parse(&word(kind));
        let shifted =
            Moment::parse(&value.into_bytes(), kind)?.shifted(amount.decimal()?.to_i64(), &word(unit), kind)?;
        Ok(Value::Text(shifted.text(kind).into()))
    })?;
    pure(connection, shared, "cob_date_duration", |dates: [Value; 2]| {
        let [later, earlier] = dates.map(|date| Moment::parse(&date.into_bytes(), Type::Date));
        Ok(Value::Integer(date_duration(later?.date, earlier?.date)))
    })?;
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_INNOCUOUS;
    connection.create_window_function("cob_sum", 1, flags, Sum(shared.clone()))?;
    connection.create_aggregate_function("cob_only", 1, flags, Only(shared.clone()))?;
    let own = shared.clone();
    connection.create_scalar_function("cob_now", 1, flags, move |context| {
        Ok(own.state().now.get_or_insert_with(Moment::now).text(Type::parse(&context.get::<String>(0)?)))
    })?;
    let own = shared.clone();
    connection.create_scalar_function("cob_last_identity", 0, flags, move |_| Ok(own.state().last_identity))?;
    let own = shared.clone();
    connection.create_scalar_function("cob_next", 1, flags, move |context| next_in_sequence(context, &own))
}

/// A function whose result is null if any argument is.
fn pure<const N: usize>(
    connection: &Connection,
    shared: &Shared,
    name: &str,
    function: fn([Value; N]) -> Result<Value>,
) -> rusqlite::Result<()> {
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_INNOCUOUS | FunctionFlags::SQLITE_DETERMINISTIC;
    let shared = shared.clone();
    connection.create_scalar_function(name, N as i32, flags, move |context| {
        let arguments = std::array::from_fn(|index| from_sqlite(context.get_raw(index)));
        if arguments.contains(&Value::Null) { Ok(Value::Null) } else { shared.pass(function(arguments)) }
    })
}

fn word(value: Value) -> String {
    String::from_utf8_lossy(&value.into_bytes()).into_owned()
}

/// Whatever is no number comes after those that are.
fn compare_decimals(left: &str, right: &str) -> Ordering {
    let key = |text: &str| parse_decimal(text.as_bytes()).ok_or_else(|| text.to_owned());
    key(left).cmp(&key(right))
}

/// Two integers give an integer. Anything else is computed exactly.
fn compute(left: &Value, operator: &str, right: &Value) -> Result<Value> {
    let are_integers = matches!((left, right), (Value::Integer(_), Value::Integer(_)));
    let (left, right) = (left.decimal()?, right.decimal()?);
    let quotient = |scale| {
        let quotient = left.divide(&right).ok_or_else(|| error::DIVISION_BY_ZERO.error("division by zero"))?;
        Ok(quotient.truncate(Scale(scale)))
    };
    let result = Value::Decimal(match operator {
        "+" => &left + &right,
        "-" => &left - &right,
        "*" => &left * &right,
        "/" => quotient(QUOTIENT_SCALE)?,
        _ => &left - &(&quotient(0)? * &right),
    });
    if are_integers { result.assign(Type::BIGINT) } else { Ok(result) }
}

fn round(value: &Value, places: &Value, mode: &str) -> Result<Value> {
    let number = value.decimal()?;
    let mode = match mode {
        "ABS" => return Ok(Value::Decimal(number.abs())),
        "ROUND" => Rounding::NearestAwayFromZero,
        "CEILING" => Rounding::TowardGreater,
        "FLOOR" => Rounding::TowardLesser,
        _ => Rounding::Truncation,
    };
    Ok(Value::Decimal(number.round(Scale(places.decimal()?.to_i64().clamp(-100, 100) as i32), mode).unwrap_or(number)))
}

/// An identity column has a sequence whose name ends in a period.
fn next_in_sequence(context: &Context, shared: &Shared) -> rusqlite::Result<i64> {
    let name: String = context.get(0)?;
    // SAFETY: the reference is used only during this call, on the thread that runs the statement.
    let connection = unsafe { context.get_connection() }?;
    let step = "UPDATE ferrocob_sequences SET next = next + step WHERE name = ? RETURNING next - step";
    let next = connection.query_row(step, [&name], |row| row.get(0)).optional()?;
    let next = shared.pass(next.ok_or_else(|| error::UNDEFINED.error(format!("there is no sequence {name}"))))?;
    if name.ends_with('.') {
        shared.state().last_identity = Some(next);
    }
    Ok(next)
}

struct Sum(Shared);

struct Total {
    sum: Decimal,
    count: i64,
    has_only_integers: bool,
}

impl Sum {
    fn add(&self, context: &Context, total: &mut Total, sign: i64) -> rusqlite::Result<()> {
        let value = from_sqlite(context.get_raw(0));
        if value != Value::Null {
            total.sum = &total.sum + &(&self.0.pass(value.decimal())? * &Decimal::from(sign));
            total.count += sign;
            total.has_only_integers &= matches!(value, Value::Integer(_));
        }
        Ok(())
    }
}

impl Aggregate<Total, Value> for Sum {
    fn init(&self, _: &mut Context) -> rusqlite::Result<Total> {
        Ok(Total { sum: Decimal::ZERO, count: 0, has_only_integers: true })
    }

    fn step(&self, context: &mut Context, total: &mut Total) -> rusqlite::Result<()> {
        self.add(context, total, 1)
    }

    fn finalize(&self, _: &mut Context, mut total: Option<Total>) -> rusqlite::Result<Value> {
        self.value(total.as_mut())
    }
}

impl WindowAggregate<Total, Value> for Sum {
    fn value(&self, total: Option<&mut Total>) -> rusqlite::Result<Value> {
        let Some(total) = total.filter(|total| total.count > 0) else { return Ok(Value::Null) };
        self.0.pass(Value::Decimal(total.sum.clone()).assign(if total.has_only_integers {
            Type::BIGINT
        } else {
            Type::DECIMAL
        }))
    }

    fn inverse(&self, context: &mut Context, total: &mut Total) -> rusqlite::Result<()> {
        self.add(context, total, -1)
    }
}

/// The value of a scalar subquery. SQLite would take the first of several rows.
struct Only(Shared);

impl Aggregate<Option<Value>, Option<Value>> for Only {
    fn init(&self, _: &mut Context) -> rusqlite::Result<Option<Value>> {
        Ok(None)
    }

    fn step(&self, context: &mut Context, only: &mut Option<Value>) -> rusqlite::Result<()> {
        let earlier = only.replace(from_sqlite(context.get_raw(0)));
        self.0.pass(earlier.map_or(Ok(()), |_| error::SEVERAL_ROWS.fail("a subquery gives more than one row")))
    }

    fn finalize(&self, _: &mut Context, only: Option<Option<Value>>) -> rusqlite::Result<Option<Value>> {
        Ok(only.flatten())
    }
}
