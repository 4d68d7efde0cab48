//! The types of columns, host variables and expressions, as Db2 sees them.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Integer {
        bytes: u8,
    },
    /// Without a size it holds any decimal.
    Decimal(Option<Size>),
    Float,
    Char(u32),
    Varchar(Option<u32>),
    Binary,
    Date,
    Time,
    Timestamp,
    /// The engine is left to deal with it.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    pub precision: u16,
    pub scale: u16,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Sqlite,
    Postgres,
}

impl Type {
    pub const SMALLINT: Type = Type::Integer { bytes: 2 };
    pub const INTEGER: Type = Type::Integer { bytes: 4 };
    pub const BIGINT: Type = Type::Integer { bytes: 8 };
    pub const DECIMAL: Type = Type::Decimal(None);
    pub const TEXT: Type = Type::Varchar(None);

    /// From the spelling of Db2 or of either engine.
    pub fn parse(declaration: &str) -> Type {
        let declaration = declaration.to_ascii_uppercase();
        let (name, rest) = declaration.split_once('(').unwrap_or((&declaration, ""));
        let mut numbers = rest.split([',', ')']).map(|number| number.trim().parse::<u32>().ok());
        let (first, second) = (numbers.next().flatten(), numbers.next().flatten());
        match name.trim() {
            _ if declaration.ends_with("[]") => Type::Unknown,
            "SMALLINT" => Type::SMALLINT,
            "INTEGER" | "INT" => Type::INTEGER,
            "BIGINT" => Type::BIGINT,
            "DECIMAL" | "DEC" | "NUMERIC" | "DECIMAL_TEXT" => Type::Decimal(first.map(|precision| Size {
                precision: precision.min(1000) as u16,
                scale: second.unwrap_or(0).min(1000) as u16,
            })),
            "DECFLOAT" => Type::DECIMAL,
            "REAL" | "DOUBLE" | "DOUBLE PRECISION" | "FLOAT" => Type::Float,
            "CHAR" | "CHARACTER" | "GRAPHIC" | "NCHAR" => Type::Char(first.unwrap_or(1).min(LONGEST_CHAR)),
            "VARCHAR" | "CHARACTER VARYING" | "CHAR VARYING" | "VARGRAPHIC" | "NVARCHAR" => Type::Varchar(first),
            "CLOB" | "DBCLOB" | "LONG VARCHAR" => Type::TEXT,
            "BLOB" | "BYTEA" | "BINARY" | "VARBINARY" => Type::Binary,
            "DATE" => Type::Date,
            "TIME" | "TIME WITHOUT TIME ZONE" => Type::Time,
            "TIMESTAMP" | "TIMESTAMP WITHOUT TIME ZONE" | "TIMESTAMP WITH TIME ZONE" => Type::Timestamp,
            _ => Type::Unknown,
        }
    }

    pub fn name(self, dialect: Dialect) -> String {
        let either = |sqlite: &'static str, postgres| if dialect == Dialect::Sqlite { sqlite } else { postgres };
        // SQLite keeps a column's values as text, and so exact, if the name of its type has TEXT in it.
        let decimal = either("DECIMAL_TEXT", "NUMERIC");
        match self {
            Type::Integer { bytes: 2 } => "SMALLINT".into(),
            // INTEGER would make a primary key SQLite's rowid, which takes no default and numbers a null.
            Type::Integer { bytes: 4 } => "INT".into(),
            Type::Integer { .. } => "BIGINT".into(),
            Type::Decimal(Some(Size { precision, scale })) => format!("{decimal}({precision},{scale})"),
            Type::Decimal(None) => decimal.into(),
            Type::Float => "DOUBLE PRECISION".into(),
            Type::Char(length) => format!("CHAR({length})"),
            Type::Varchar(Some(length)) => format!("VARCHAR({length})"),
            Type::Varchar(None) | Type::Unknown => either("VARCHAR", "TEXT").into(),
            Type::Binary => either("BLOB", "BYTEA").into(),
            Type::Date => "DATE".into(),
            Type::Time => "TIME".into(),
            Type::Timestamp => "TIMESTAMP".into(),
        }
    }

    /// The type of the same kind that holds any value.
    pub fn unlimited(self) -> Type {
        match self {
            Type::Integer { .. } => Type::BIGINT,
            Type::Decimal(_) => Type::DECIMAL,
            Type::Char(_) | Type::Varchar(_) => Type::TEXT,
            other => other,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Type::Integer { .. } | Type::Decimal(_) | Type::Float)
    }

    pub fn is_text(self) -> bool {
        matches!(self, Type::Char(_) | Type::Varchar(_))
    }

    pub fn is_temporal(self) -> bool {
        matches!(self, Type::Date | Type::Time | Type::Timestamp)
    }

    /// The type in which values of the two are compared or combined.
    pub fn common(self, other: Type) -> Type {
        const PRECEDENCE: [Type; 9] = [
            Type::Timestamp,
            Type::Date,
            Type::Time,
            Type::Float,
            Type::DECIMAL,
            Type::Unknown,
            Type::BIGINT,
            Type::Binary,
            Type::TEXT,
        ];
        let is_either = |kind: &Type| *kind == self.unlimited() || *kind == other.unlimited();
        if self == other { self } else { PRECEDENCE.into_iter().find(is_either).unwrap_or(Type::Unknown) }
    }
}

/// PostgreSQL's limit.
const LONGEST_CHAR: u32 = 10 << 20;
