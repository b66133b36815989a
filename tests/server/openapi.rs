//! Holds real requests and answers to the description that the server gives of itself.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::client::{JSON, Reply, Server};
use crate::common::WRONG;

#[track_caller]
fn assert_conforms(description: &Value, schema: &Value, value: &Value) {
    assert!(schema.is_object(), "nothing describes {value}");
    let schema = json!({"allOf": [schema], "components": description["components"]});
    let faults: Vec<_> =
        jsonschema::validator_for(&schema).unwrap().iter_errors(value).map(|it| it.to_string()).collect();
    assert!(faults.is_empty(), "{faults:?}");
}

#[track_caller]
fn assert_described(description: &Value, response: &Value, reply: &Reply) {
    let response = response["$ref"].as_str().map_or(response, |name| description.pointer(&name[1..]).unwrap());
    let media_type = reply.header("content-type").unwrap().split(';').next().unwrap();
    let value =
        if media_type.starts_with("text/") { json!(reply.body) } else { serde_json::from_str(&reply.body).unwrap() };
    assert_conforms(description, &response["content"][media_type]["schema"], &value);
}

#[test]
fn every_operation_answers_and_fails_as_described() {
    let server = Server::start(&[]);
    let description = server.get("/openapi.json").json();
    let text = format!("However, I did not recieve the extraordinary letter. {WRONG}");
    let essay = json!({"text": text, "id": "a", "language": "en-GB", "strictness": "strict", "markup": "html", "explain": true});
    let examples = [
        ("GET /api/info", Value::Null),
        ("POST /api/check", essay.clone()),
        ("POST /api/score", essay),
        ("POST /api/extract?name=a.txt", json!(WRONG)),
        ("POST /api/mark?to=html&markup=text", json!(WRONG)),
        ("POST /api/solve", json!({"exercise": "It depends {of,on} you.", "language": "en", "top": 1})),
        ("POST /api/tag", json!({"text": WRONG, "language": "en", "markup": "text"})),
        ("GET /openapi.json", Value::Null),
        ("GET /v2/check?language=en&text=I+did+not+recieve+it.", Value::Null),
        ("POST /v2/check", json!("language=auto&text=She+has+wrote+a+letter.")),
        ("GET /v2/languages", Value::Null),
        ("GET /v2/healthcheck", Value::Null),
        ("GET /v2/maxtextlength", Value::Null),
    ];
    let mut tried = BTreeSet::new();
    for (request, body) in examples {
        let (method, path) = request.split('?').next().unwrap().split_once(' ').unwrap();
        let operation = &description["paths"][path][method.to_lowercase()];
        let reply = if body.is_object() {
            assert_conforms(&description, &operation["requestBody"]["content"]["application/json"]["schema"], &body);
            server.ask(request, &[JSON], body.to_string())
        } else {
            server.ask(request, &[], body.as_str().unwrap_or_default())
        };
        assert_eq!(reply.status, 200, "{reply:?}");
        assert_described(&description, &operation["responses"]["200"], &reply);
        assert_described(&description, &operation["responses"]["default"], &server.ask(request, &["Origin: null"], ""));
        tried.insert(operation["operationId"].to_string());
    }
    let operations = description["paths"].as_object().unwrap().values().flat_map(|it| it.as_object().unwrap().values());
    assert_eq!(tried, operations.map(|operation| operation["operationId"].to_string()).collect());
}
