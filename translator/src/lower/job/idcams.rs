//! The commands of IDCAMS as calls.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{compared, flag, number, option, pair, text};
use crate::jobs::model::Comparison;
use crate::jobs::utility::model::{Command, Key, Listing, Organization, Selection, Subject};
use crate::lower::docs;
use crate::lower::names::ident;

/// `None` if they do nothing.
pub fn lower(commands: &[Command]) -> Option<TokenStream> {
    let body = block(commands);
    has_effect(commands).then(|| quote!(let mut idcams = step.idcams(); #body idcams.finish()))
}

fn has_effect(commands: &[Command]) -> bool {
    commands.iter().any(|command| match command {
        Command::If { then, otherwise, .. } => has_effect(then) || has_effect(otherwise),
        other => !matches!(other, Command::Comment(_)),
    })
}

fn block(commands: &[Command]) -> TokenStream {
    commands.iter().map(command).collect()
}

fn command(command: &Command) -> TokenStream {
    let call = |method: &str, arguments: TokenStream| {
        let method = ident(method);
        quote!(idcams.#method(#arguments);)
    };
    match command {
        Command::Comment(comment) => docs::comment(std::slice::from_ref(comment)),
        Command::If { of_max, comparison, then, otherwise } => choice(*of_max, *comparison, then, otherwise),
        Command::Set { of_max, code } => {
            let code = Literal::i32_unsuffixed(*code);
            call(if *of_max { "set_max_cc" } else { "set_last_cc" }, quote!(#code))
        }
        Command::DefineCluster { name, organization, record_size } => {
            let cluster = match organization {
                Organization::Indexed(it) => {
                    let key = key(*it);
                    quote!(Cluster::indexed(#key))
                }
                Organization::Nonindexed => quote!(Cluster::nonindexed()),
                Organization::Numbered => quote!(Cluster::numbered()),
            };
            let size = option("record_size", record_size.map(|(average, longest)| pair(average, longest)));
            call("define_cluster", quote!(#name, #cluster #size))
        }
        Command::DefineIndex { name, cluster, key: it, is_unique } => {
            let key = key(*it);
            call(if *is_unique { "define_unique_index" } else { "define_index" }, quote!(#name, #cluster, #key))
        }
        Command::DefinePath { name, index } => call("define_path", quote!(#name, #index)),
        Command::DefineGroup { name, limit, empties, scratches } => {
            let (limit, flags) = (number(*limit), [flag("empty", *empties), flag("scratch", *scratches)]);
            call("define_group", quote!(#name, Group::limit(#limit) #(#flags)*))
        }
        Command::BuildIndex(index) => call("build_index", subject(index)),
        Command::Delete { name, is_forced } => {
            call(if *is_forced { "delete_by_force" } else { "delete" }, quote!(#name))
        }
        Command::Repro { from, to, selection: it } => {
            let arguments = [subject(from), subject(to), selection(it)];
            call("repro", quote!(#(#arguments),*))
        }
        Command::Print { from, output, listing, selection: it } => {
            let listing = match listing {
                Listing::Character => quote!(Listing::Character),
                Listing::Hex => quote!(Listing::Hex),
                Listing::Dump => quote!(Listing::Dump),
            };
            let (from, output, selection) = (subject(from), text(output), selection(it));
            call("print", quote!(#from, #output, #listing, #selection))
        }
        Command::ListCatalog(pattern) => call("list_catalog", quote!(#pattern)),
        Command::Verify(cluster) => call("verify", subject(cluster)),
    }
}

fn choice(of_max: bool, comparison: Comparison, then: &[Command], otherwise: &[Command]) -> TokenStream {
    let test = compared(&if of_max { quote!(idcams.max_cc()) } else { quote!(idcams.last_cc()) }, comparison);
    let deeds = |commands: &[Command]| {
        Vec::from_iter(commands.iter().filter(|it| has_effect(std::slice::from_ref(it))).cloned())
    };
    // The comment keeps an `if` that holds only another as it was written.
    let branch = |commands: &[Command]| {
        let is_nested = matches!(deeds(commands)[..], [Command::If { .. }]);
        let (note, body) = (is_nested.then(|| docs::comment(&["A nested IF.".into()])), block(commands));
        quote!({ #note #body })
    };
    let (first, second) = (branch(then), branch(otherwise));
    match (has_effect(then), has_effect(otherwise)) {
        _ if deeds(then) == deeds(otherwise) => block(then),
        (false, _) => choice(of_max, comparison.negated(), otherwise, then),
        (true, false) => quote!(if #test #first),
        (true, true) => quote!(if #test #first else #second),
    }
}

fn key(Key { length, offset }: Key) -> TokenStream {
    pair(length, offset)
}

fn subject(subject: &Subject) -> TokenStream {
    let (variant, name) = match subject {
        Subject::Dd(name) => (quote!(Dd), text(name)),
        Subject::DataSet(name) => (quote!(DataSet), text(name)),
    };
    quote!(Subject::#variant(#name))
}

fn selection(selection: &Selection) -> TokenStream {
    let methods = [
        option("starting_at", selection.lowest.as_deref().map(text)),
        option("ending_at", selection.highest.as_deref().map(text)),
        option("skip", selection.skip.map(number)),
        option("count", selection.count.map(number)),
        flag("replace", selection.replaces),
        flag("reuse", selection.reuses),
    ];
    quote!(Selection::all() #(#methods)*)
}
