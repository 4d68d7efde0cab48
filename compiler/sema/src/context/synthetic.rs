//! Items that the compiler declares for itself.

use ferrocob_source::Span;

use super::elementary::Elementary;
use super::facts::Facts;
use super::state::Context;
use crate::model::{Area, AreaId, Category, Item, ItemId, Literal, Reference, Residence};

impl Context<'_> {
    /// An item in an area of its own. No name finds it until it is defined.
    pub fn synthetic(&mut self, name: Option<&str>, kind: Elementary, residence: Residence, span: Span) -> ItemId {
        let area = self.new_area(residence);
        self.synthetic_record(name, kind, area, span)
    }

    /// One more record of an area.
    pub fn synthetic_record(&mut self, name: Option<&str>, kind: Elementary, area: AreaId, span: Span) -> ItemId {
        let Elementary { format, category, length } = kind;
        let id = self.unit.items.alloc(Item {
            name: name.map(str::to_owned),
            parent: None,
            children: Vec::new(),
            offset: 0,
            occurs: None,
            redefines: false,
            values: Vec::new(),
            any: None,
            sized_by: None,
            span,
            area,
            length,
            format,
            category,
        });
        self.facts.insert(id, Facts { level: 77, is_synthetic: true, ..Facts::default() });
        let area = &mut self.unit.areas[area];
        area.length = area.length.max(length);
        area.records.push(id);
        id
    }

    pub fn text_item(&mut self, name: Option<&str>, length: usize, span: Span) -> ItemId {
        self.synthetic(name, Elementary::text(length), Residence::Working, span)
    }

    /// A number that starts as zero whatever the dialect's default byte is.
    pub fn counter_item(&mut self, name: Option<&str>, kind: Elementary, span: Span) -> ItemId {
        let item = self.synthetic(name, kind, Residence::Working, span);
        self.unit.items[item].values = vec![Literal::Zero];
        item
    }

    /// An item whose address and length the runtime gives, in a cell. `local` is for one that each activation has.
    pub fn bound_item(&mut self, name: Option<&str>, kind: Elementary, local: bool, span: Span) -> ItemId {
        let cell =
            self.synthetic(None, Elementary::text(16), if local { Residence::Local } else { Residence::Working }, span);
        self.unit.items[cell].values = vec![Literal::Repeated(vec![0])];
        let item = self.synthetic(name, kind, Residence::Based { local }, span);
        self.unit.items[item].any = Some(crate::model::Any::Length);
        self.facts[item].cell = Some(cell);
        item
    }

    /// An item for the current statement, of which each activation has its own.
    pub fn temporary(&mut self, kind: Elementary) -> Reference {
        let residence = if self.program().recursive { Residence::Local } else { Residence::Working };
        Reference::to(self.synthetic(None, kind, residence, self.span), self.span)
    }

    /// A literal as an item, for reference modification.
    pub fn constant_item(&mut self, literal: Literal, span: Span) -> ItemId {
        let length = self.known_length(&crate::model::Expression::Literal(literal.clone())).unwrap_or(1);
        let item = self.text_item(None, length, span);
        if let Literal::National(_) = literal {
            let national = &mut self.unit.items[item];
            national.format = ferrocob_values::Format::National { justified: false };
            national.category = Category::National;
        }
        self.unit.items[item].values = vec![literal];
        self.facts[item].is_constant = true;
        item
    }

    pub fn new_area(&mut self, residence: Residence) -> AreaId {
        self.unit.areas.alloc(Area {
            owner: self.program_id,
            residence,
            length: 0,
            records: Vec::new(),
            is_volatile: false,
        })
    }
}
