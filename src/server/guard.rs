//! A layer around every message. It confines a panic to its own request, sees that every request
//! is answered, and accepts what the protocol library would refuse: URIs that leave `^`, spaces and
//! accents unescaped, and capabilities with values that it does not know.

use std::collections::HashMap;
use std::panic::AssertUnwindSafe;
use std::str::FromStr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll};

use futures::FutureExt;
use futures::future::BoxFuture;
use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};
use tower_lsp_server::ls_types::Uri;
use tower_service::Service;

use super::output::{Output, with_handover};

/// The client's own spelling of each URI that had to be escaped.
#[derive(Clone, Default)]
pub(super) struct Uris(Arc<Mutex<HashMap<String, String>>>);

impl Uris {
    fn spellings(&self) -> MutexGuard<'_, HashMap<String, String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Escapes the URIs that a client's message holds. Those are never deep in it.
    fn escape(&self, value: &mut Value, key: &str, depth: usize) {
        match value {
            Value::String(uri)
                if (key.to_ascii_lowercase().ends_with("uri") || key == "uris")
                    && Uri::from_str(uri).is_err() =>
            {
                let valid = escaped(uri);
                self.spellings().insert(valid.clone(), std::mem::replace(uri, valid));
            }
            Value::Object(fields) if depth > 0 => {
                fields.iter_mut().for_each(|(key, field)| self.escape(field, key, depth - 1))
            }
            Value::Array(items) if depth > 0 => {
                items.iter_mut().for_each(|item| self.escape(item, key, depth - 1))
            }
            _ => {}
        }
    }

    /// `result` as JSON, in the client's own spellings.
    pub fn encode(&self, result: &impl Serialize) -> Option<Vec<u8>> {
        if self.spellings().is_empty() {
            return serde_json::to_vec(result).ok();
        }
        serde_json::to_vec(&self.restore(serde_json::to_value(result).ok()?)).ok()
    }

    /// Gives the client its own spellings back.
    pub fn restore(&self, mut value: Value) -> Value {
        let spellings = self.spellings().clone();
        let mut pending = Vec::from_iter((!spellings.is_empty()).then_some(&mut value));
        while let Some(value) = pending.pop() {
            match value {
                Value::String(text) => {
                    text.clone_from(&spellings.get(text).unwrap_or(text).clone())
                }
                Value::Array(items) => pending.extend(items),
                Value::Object(fields) => {
                    *fields = std::mem::take(fields)
                        .into_iter()
                        .map(|(key, field)| (spellings.get(&key).cloned().unwrap_or(key), field))
                        .collect();
                    pending.extend(fields.values_mut());
                }
                _ => {}
            }
        }
        value
    }
}

fn escaped(uri: &str) -> String {
    let bytes = uri.as_bytes();
    let mut valid = String::new();
    for (place, &byte) in bytes.iter().enumerate() {
        let starts_escape = byte == b'%'
            && bytes
                .get(place + 1..place + 3)
                .is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit));
        if byte.is_ascii_alphanumeric() || b"-._~!$&'()*+,;=:@/".contains(&byte) || starts_escape {
            valid.push(char::from(byte));
        } else {
            valid += &format!("%{byte:02X}");
        }
    }
    // A bare path has no scheme.
    if Uri::from_str(&valid).is_ok() {
        valid
    } else {
        format!("unnamed:{}", valid.replace('/', "%2F"))
    }
}

pub(super) struct RequestGuard<S> {
    inner: S,
    uris: Uris,
    output: Output,
}

impl<S> RequestGuard<S> {
    pub fn new(inner: S, uris: Uris, output: Output) -> RequestGuard<S> {
        RequestGuard { inner, uris, output }
    }
}

impl<S> Service<Request> for RequestGuard<S>
where
    S: Service<Request, Response = Option<Response>>,
    S::Future: Send + 'static,
    S::Error: 'static,
{
    type Response = Option<Response>;
    type Error = S::Error;
    type Future = BoxFuture<'static, Result<Option<Response>, S::Error>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let (method, id, params) = request.into_parts();
        if method == super::frames::UNREADABLE {
            return Box::pin(async {
                Ok(Some(Response::from_error(Id::Null, Error::parse_error())))
            });
        }
        // These take no parameters, though some clients send `{}`.
        let params = params.filter(|_| !matches!(&*method, "shutdown" | "exit"));
        let is_initialize = method == "initialize";
        let mut request = Request::build(method);
        if let Some(mut params) = params {
            self.uris.escape(&mut params, "", 3);
            if is_initialize && params.is_object() {
                params = json!({"capabilities": {}, "initializationOptions": params});
            }
            request = request.params(params);
        }
        let request = id.iter().fold(request, |request, id| request.id(id.clone())).finish();
        let answer = with_handover(AssertUnwindSafe(self.inner.call(request)).catch_unwind());
        let (uris, output) = (self.uris.clone(), self.output.clone());
        Box::pin(async move {
            let (Ok(answer), encoded) = answer.await else {
                return Ok(id.map(|id| Response::from_error(id, Error::internal_error())));
            };
            Ok(match (answer?.map(Response::into_parts), encoded) {
                (Some((id, Ok(_))), Some(result)) => {
                    output.respond(&id, result);
                    None
                }
                (Some((id, body)), _) => {
                    Some(Response::from_parts(id, body.map(|it| uris.restore(it))))
                }
                // The library passes over a request whose method starts with `$/`.
                (None, _) => id.map(|id| Response::from_error(id, Error::method_not_found())),
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use tower_lsp_server::jsonrpc::ErrorCode;

    use super::*;

    /// Answers with its parameters, and panics on `boom`.
    struct Echo;

    impl Service<Request> for Echo {
        type Response = Option<Response>;
        type Error = ();
        type Future = BoxFuture<'static, Result<Option<Response>, ()>>;

        fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), ()>> {
            Poll::Ready(Ok(()))
        }

        fn call(&mut self, request: Request) -> Self::Future {
            Box::pin(async move {
                let (method, id, params) = request.into_parts();
                assert_ne!(method, "boom");
                let params = params.unwrap();
                Uri::from_str(params["textDocument"]["uri"].as_str().unwrap()).unwrap();
                Ok(Some(Response::from_ok(id.unwrap(), params)))
            })
        }
    }

    #[tokio::test]
    async fn a_panic_fails_its_own_request_and_odd_uris_come_back_unchanged() {
        let mut guard = RequestGuard::new(Echo, Uris::default(), Output::new().0);
        let failed = guard.call(Request::build("boom").id(1).finish()).await.unwrap().unwrap();
        assert_eq!(failed.error().unwrap().code, ErrorCode::InternalError);
        for uri in ["file:///a b/é^[100%].mod", "file:///plain%20one.mod", "/no scheme"] {
            let params = json!({"textDocument": {"uri": uri}});
            let answer =
                guard.call(Request::build("echo").id(2).params(params.clone()).finish()).await;
            assert_eq!(answer.unwrap().unwrap().result(), Some(&params));
        }
    }
}
