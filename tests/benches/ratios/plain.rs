//! Normalisation by evaluation, by need, as one would first write it in Rust.

use headform_syntax::{Op, Term};
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

pub(crate) enum Code {
    Var(u32),
    Lam(Box<Code>),
    App(Box<Code>, Box<Code>),
}

#[derive(Clone)]
enum Value<'a> {
    Closure(&'a Code, Env<'a>),
    Level(u32),
    Applied(Rc<(Value<'a>, Rc<Thunk<'a>>)>),
}

#[derive(Clone)]
struct Env<'a>(Option<Rc<(Rc<Thunk<'a>>, Env<'a>)>>);

struct Thunk<'a>(Cell<Option<(&'a Code, Env<'a>)>>, OnceCell<Value<'a>>);

impl Code {
    pub(crate) fn new(term: &Term) -> Code {
        fn next(ops: &mut impl Iterator<Item = Op>) -> Code {
            match ops.next() {
                Some(Op::Index(i)) => Code::Var(i),
                Some(Op::Lam(_)) => Code::Lam(next(ops).into()),
                Some(Op::App) => Code::App(next(ops).into(), next(ops).into()),
                _ => panic!("the term is not closed"),
            }
        }
        next(&mut term.to_ops().expect("it is pure").into_iter())
    }

    /// The normal form in prefix order: 0 for an application, 1 for a λ, and 2 more than each index.
    pub(crate) fn normalize(&self) -> Vec<u32> {
        let mut nodes = Vec::new();
        quote(&self.eval(Env(None)), 0, &mut nodes);
        nodes
    }

    fn eval<'a>(&'a self, env: Env<'a>) -> Value<'a> {
        match self {
            Code::Var(i) => env.get(*i).force(),
            Code::Lam(body) => Value::Closure(body, env),
            Code::App(operator, argument) => {
                let thunk = match **argument {
                    Code::Var(i) => env.get(i).clone(),
                    _ => Rc::new(Thunk(Cell::new(Some((argument, env.clone()))), OnceCell::new())),
                };
                match operator.eval(env) {
                    Value::Closure(body, env) => body.eval(Env(Some(Rc::new((thunk, env))))),
                    neutral => Value::Applied(Rc::new((neutral, thunk))),
                }
            }
        }
    }
}

impl<'a> Env<'a> {
    fn get(&self, index: u32) -> &Rc<Thunk<'a>> {
        let (first, rest) = &**self.0.as_ref().expect("the term is closed");
        if index == 0 { first } else { rest.get(index - 1) }
    }
}

impl<'a> Thunk<'a> {
    fn force(&self) -> Value<'a> {
        self.1
            .get_or_init(|| self.0.take().map(|(code, env)| code.eval(env)).expect("no thunk needs itself"))
            .clone()
    }
}

fn quote(value: &Value, depth: u32, nodes: &mut Vec<u32>) {
    match value {
        Value::Level(level) => nodes.push(depth - level + 1),
        Value::Applied(parts) => {
            nodes.push(0);
            quote(&parts.0, depth, nodes);
            quote(&parts.1.force(), depth, nodes);
        }
        Value::Closure(body, env) => {
            nodes.push(1);
            let variable = Rc::new(Thunk(Cell::new(None), Value::Level(depth).into()));
            quote(&body.eval(Env(Some(Rc::new((variable, env.clone()))))), depth + 1, nodes);
        }
    }
}
