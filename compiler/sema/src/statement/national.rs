//! STRING, UNSTRING and INSPECT of national data, which are services.

use crate::emitter::Emitter;
use crate::model::{Action, Concatenation, Expression, Handlers, Inspect, InspectPhrase, Reference, Service, Unstring};

fn flag(is_set: bool) -> Option<Expression> {
    Some(Expression::integer(is_set.into()))
}

fn item(reference: Option<Reference>) -> Option<Expression> {
    reference.map(Expression::Data)
}

pub fn string(Concatenation { sources, target, pointer, overflow }: Concatenation) -> Action {
    let mut operands = vec![Some(target.value()), item(pointer)];
    operands.extend(sources.into_iter().flat_map(|(source, delimiter)| [Some(source), delimiter]));
    Action::Service { service: Service::NationalString, operands, exception: overflow }
}

pub fn unstring(Unstring { source, delimiters, targets, pointer, tallying, overflow }: Unstring) -> Action {
    let mut operands = vec![Some(source), item(pointer), item(tallying), Some(Expression::integer(delimiters.len()))];
    operands.extend(delimiters.into_iter().flat_map(|(delimiter, all)| [Some(delimiter), flag(all)]));
    operands.extend(targets.into_iter().flat_map(|each| [Some(each.target), each.delimiter, each.count].map(item)));
    Action::Service { service: Service::NationalUnstring, operands, exception: overflow }
}

pub fn inspect(emitter: &mut Emitter, Inspect { subject, backward, tallying, replacing, converting }: Inspect) {
    let parts: [(_, Vec<(InspectPhrase, Expression)>); 3] = [
        (Service::NationalTally, tallying.into_iter().map(|(counter, phrase)| (phrase, counter.value())).collect()),
        (Service::NationalReplace, replacing),
        (Service::NationalConvert, converting.into_iter().collect()),
    ];
    for (service, phrases) in parts.into_iter().filter(|part| !part.1.is_empty()) {
        let mut operands = vec![Some(subject.clone()), flag(backward)];
        for (InspectPhrase { scope, pattern, before, after, .. }, partner) in phrases {
            operands.extend([Some(Expression::integer(scope as usize)), Some(partner), pattern, before, after]);
        }
        emitter.emit(Action::Service { service, operands, exception: Handlers::default() });
    }
}
