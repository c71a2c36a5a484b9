//! The services behind `ros2 param`. r2r's own describe no ranges, and cannot refuse a set of changes as a whole.

use std::sync::{Arc, Mutex, PoisonError};

use r2r::rcl_interfaces::msg::{
    ListParametersResult, Parameter, ParameterDescriptor, ParameterEvent, ParameterType, ParameterValue,
    SetParametersResult,
};
use r2r::rcl_interfaces::srv::{
    DescribeParameters, GetParameterTypes, GetParameters, ListParameters, SetParameters, SetParametersAtomically,
};
use r2r::{QosProfile, WrappedServiceTypeSupport};
use serde_json::Value;
use tokio::sync::watch;

use super::Parameters;
use super::table::Table;
use crate::ros::kit::{Clock, Failure, Outlet, Ros, convert, reply};

const BOOL: u8 = ParameterType::PARAMETER_BOOL as u8;
const INTEGER: u8 = ParameterType::PARAMETER_INTEGER as u8;
const DOUBLE: u8 = ParameterType::PARAMETER_DOUBLE as u8;
const STRING: u8 = ParameterType::PARAMETER_STRING as u8;

struct Server<P> {
    table: Table<P>,
    current: watch::Sender<P>,
    events: Outlet<ParameterEvent>,
    node: String,
    clock: Clock,
}

pub(super) fn serve<P: Parameters>(ros: &mut Ros, table: Table<P>, current: watch::Sender<P>) -> Result<(), Failure> {
    let events = ros.publish("/parameter_events", QosProfile::parameter_events())?;
    let (node, clock) = (ros.node.fully_qualified_name()?, ros.clock.clone());
    let server = &Arc::new(Mutex::new(Server { table, current, events, node, clock }));
    answer::<P, ListParameters::Service>(ros, "~/list_parameters", server, |server, request| {
        ListParameters::Response { result: server.list(request) }
    })?;
    answer::<P, GetParameters::Service>(ros, "~/get_parameters", server, |server, request| GetParameters::Response {
        values: request.names.iter().map(|name| server.value(name)).collect(),
    })?;
    answer::<P, GetParameterTypes::Service>(ros, "~/get_parameter_types", server, |server, request| {
        GetParameterTypes::Response { types: request.names.iter().map(|name| server.value(name).type_).collect() }
    })?;
    answer::<P, DescribeParameters::Service>(ros, "~/describe_parameters", server, |server, request| {
        DescribeParameters::Response { descriptors: request.names.iter().map(|name| server.describe(name)).collect() }
    })?;
    answer::<P, SetParameters::Service>(ros, "~/set_parameters", server, |server, request| SetParameters::Response {
        results: request.parameters.chunks(1).map(|one| server.set(one)).collect(),
    })?;
    answer::<P, SetParametersAtomically::Service>(ros, "~/set_parameters_atomically", server, |server, request| {
        SetParametersAtomically::Response { result: server.set(&request.parameters) }
    })
}

fn answer<P: Parameters, S: WrappedServiceTypeSupport + 'static>(
    ros: &mut Ros,
    name: &str,
    server: &Arc<Mutex<Server<P>>>,
    respond: fn(&mut Server<P>, &S::Request) -> S::Response,
) -> Result<(), Failure> {
    let server = server.clone();
    ros.on_request::<S>(name, move |request| {
        let response = respond(&mut server.lock().unwrap_or_else(PoisonError::into_inner), &request.message);
        reply(request, response);
    })
}

impl<P: Parameters> Server<P> {
    fn list(&self, request: &ListParameters::Request) -> ListParametersResult {
        let is_shallow = |rest: &str| request.depth == 0 || (rest.matches('.').count() as u64) < request.depth;
        let is_under = |name: &str, prefix: &str| {
            name == prefix || name.strip_prefix(prefix).and_then(|rest| rest.strip_prefix('.')).is_some_and(is_shallow)
        };
        let is_wanted = |name: &&str| match &request.prefixes[..] {
            [] => is_shallow(name),
            prefixes => prefixes.iter().any(|prefix| is_under(name, prefix)),
        };
        let names: Vec<String> = self.table.names().filter(is_wanted).map(String::from).collect();
        let mut prefixes: Vec<String> = names.iter().filter_map(|name| Some(name.rsplit_once('.')?.0.into())).collect();
        prefixes.dedup();
        ListParametersResult { names, prefixes }
    }

    fn value(&self, name: &str) -> ParameterValue {
        let unset = ParameterValue::default();
        match self.table.find(name).map(|entry| &entry.value) {
            Some(&Value::Bool(bool_value)) => ParameterValue { type_: BOOL, bool_value, ..unset },
            Some(Value::String(text)) => ParameterValue { type_: STRING, string_value: text.clone(), ..unset },
            Some(Value::Number(number)) => match number.as_i64() {
                Some(integer_value) => ParameterValue { type_: INTEGER, integer_value, ..unset },
                None => ParameterValue { type_: DOUBLE, double_value: number.as_f64().unwrap_or_default(), ..unset },
            },
            _ => unset,
        }
    }

    fn describe(&self, name: &str) -> ParameterDescriptor {
        let bare = ParameterDescriptor { name: name.into(), type_: self.value(name).type_, ..Default::default() };
        let Some(entry) = self.table.find(name) else { return bare };
        let ends =
            [entry.least.map(|least| format!("at least {least}")), entry.most.map(|most| format!("at most {most}"))];
        let additional_constraints = ends.into_iter().flatten().collect::<Vec<_>>().join(", ");
        ParameterDescriptor {
            description: entry.description.clone(),
            read_only: entry.fixed,
            additional_constraints,
            ..bare
        }
    }

    fn set(&mut self, changes: &[Parameter]) -> SetParametersResult {
        let given = changes.iter().map(|change| (change.name.clone(), plain(&change.value))).collect();
        match self.table.set(given, false) {
            Ok(parameters) => drop(self.current.send_replace(parameters)),
            Err(fault) => return SetParametersResult { successful: false, reason: convert::text(fault) },
        }
        let stored = |change: &Parameter| Parameter { name: change.name.clone(), value: self.value(&change.name) };
        let (stamp, node) = (self.clock.stamp(), self.node.clone());
        let changed_parameters = changes.iter().map(stored).collect();
        self.events.send(&ParameterEvent { stamp, node, changed_parameters, ..Default::default() });
        SetParametersResult { successful: true, reason: String::new() }
    }
}

/// None of our parameters is a list.
fn plain(value: &ParameterValue) -> r2r::ParameterValue {
    match value.type_ {
        BOOL => r2r::ParameterValue::Bool(value.bool_value),
        INTEGER => r2r::ParameterValue::Integer(value.integer_value),
        DOUBLE => r2r::ParameterValue::Double(value.double_value),
        STRING => r2r::ParameterValue::String(value.string_value.clone()),
        _ => r2r::ParameterValue::NotSet,
    }
}
