//! Which path does what, and what every request and answer passes through.

use std::convert::identity;
use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, Method, StatusCode, header};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodFilter, MethodRouter, get, on};

use super::failure::Failure;
use super::upload::Upload;
use super::{App, api, extract, languagetool, mark, page};

const OPENAPI: &str = include_str!("openapi.json");
const JSON: &str = "application/json";
const POLICY: &str =
    "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const ON_EVERY_ANSWER: [(HeaderName, &str); 6] = [
    (header::CONTENT_SECURITY_POLICY, POLICY),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::X_FRAME_OPTIONS, "DENY"),
    (header::REFERRER_POLICY, "no-referrer"),
    // Answers quote users' text, and the page must be the one that this binary holds.
    (header::CACHE_CONTROL, "no-store"),
    (header::VARY, "Origin"),
];

const ON_PREFLIGHT: [(HeaderName, &str); 3] = [
    (header::ACCESS_CONTROL_ALLOW_METHODS, "GET, POST"),
    (header::ACCESS_CONTROL_ALLOW_HEADERS, "Content-Type"),
    (header::ACCESS_CONTROL_MAX_AGE, "600"),
];

type Route = MethodRouter<Arc<App>>;

pub fn router(app: Arc<App>) -> Router {
    let files = page::FILES.iter().map(|&(path, media_type, body)| (path, file(media_type, body)));
    let routes = interface().into_iter().chain(files);
    routes
        .fold(Router::new(), |router, (path, route)| router.route(path, route))
        .fallback(async || Failure::new(StatusCode::NOT_FOUND, "no such path; /openapi.json lists them"))
        .method_not_allowed_fallback(async |method: Method| {
            Failure::new(StatusCode::METHOD_NOT_ALLOWED, format!("this path does not take {method}"))
        })
        .layer(from_fn_with_state(app.clone(), surround))
        .with_state(app)
}

fn interface() -> Vec<(&'static str, Route)> {
    let post = MethodFilter::POST;
    vec![
        ("/api/info", get(async |State(app): State<Arc<App>>| json(api::info(&app)))),
        ("/api/check", pooled(post, api::check)),
        ("/api/score", pooled(post, api::score)),
        ("/api/extract", pooled(post, extract::documents)),
        ("/api/mark", pooled_as(post, mark::mark, identity)),
        ("/api/solve", pooled(post, api::solve)),
        ("/api/tag", pooled(post, api::tag)),
        ("/openapi.json", file(JSON, OPENAPI)),
        ("/v2/check", pooled(post.or(MethodFilter::GET), languagetool::check)),
        ("/v2/languages", get(async |State(app): State<Arc<App>>| json(languagetool::languages(&app)))),
        ("/v2/healthcheck", get("OK")),
        ("/v2/maxtextlength", get(async |State(app): State<Arc<App>>| app.limits.max_text.to_string())),
    ]
}

/// A route whose parsing, work and writing of JSON are all done in the pool.
fn pooled(methods: MethodFilter, answer: fn(&App, &Upload) -> Result<String, Failure>) -> Route {
    pooled_as(methods, answer, json)
}

fn pooled_as<T: Send + 'static>(
    methods: MethodFilter,
    answer: fn(&App, &Upload) -> Result<T, Failure>,
    respond: fn(T) -> Response,
) -> Route {
    on(methods, move |State(app): State<Arc<App>>, upload: Upload| async move {
        let shared = app.clone();
        app.pool.run(move || answer(&shared, &upload)).await.map(respond)
    })
}

fn file(media_type: &'static str, body: &'static str) -> Route {
    get(([(header::CONTENT_TYPE, media_type)], body))
}

fn json(body: String) -> Response {
    ([(header::CONTENT_TYPE, JSON)], body).into_response()
}

async fn surround(State(app): State<Arc<App>>, request: Request, next: Next) -> Response {
    let (uri, headers) = (request.uri().clone(), request.headers());
    let origin = app.access.admit_host(headers, app.is_on_loopback).and_then(|()| app.access.admit_origin(headers));
    let mut response = match &origin {
        Err(refusal) => refusal.clone().into_response(),
        Ok(Some(_)) if request.method() == Method::OPTIONS => (StatusCode::NO_CONTENT, ON_PREFLIGHT).into_response(),
        Ok(_) => next.run(request).await,
    };
    if let Some(failure) = response.extensions_mut().remove::<Failure>() {
        response = failure.render(uri.path());
    }
    let headers = response.headers_mut();
    headers.extend(ON_EVERY_ANSWER.map(|(name, value)| (name, HeaderValue::from_static(value))));
    if let Ok(Some(origin)) = origin {
        headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
        headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, HeaderValue::from_static("Retry-After"));
    }
    response
}

#[cfg(test)]
mod tests {
    use itertools::{Itertools, assert_equal};

    use super::*;

    #[test]
    fn every_route_is_described() {
        let description: serde_json::Value = serde_json::from_str(OPENAPI).unwrap();
        let described = description["paths"].as_object().unwrap().keys().map(String::as_str);
        assert_equal(described.sorted(), interface().into_iter().map(|(path, _)| path).sorted());
    }
}
