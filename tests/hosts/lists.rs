//! Which parameters a host shows as menus.

use clap_host::{Built, Instance, Offer, ParamInfoFlags};

in_both_formats!(just_the_choices_are_lists);

fn just_the_choices_are_lists<I: Instance>() {
    for built in Built::BOTH {
        let mut plugin: I = built.load_in(Offer::Everything);
        // A project stores a choice as text, and nothing else.
        let stored = plugin.save().unwrap().0["params"].as_object().unwrap().clone();
        let choices = stored.iter().filter(|(_, value)| value.get("string").is_some());
        let mut expected =
            Vec::from_iter(choices.map(|(id, _)| clap_host::ParamId::of(id).number()));
        let params = plugin.parameters().unwrap().into_iter();
        let lists = params.filter(|param| param.flags.contains(ParamInfoFlags::IS_ENUM));
        let mut lists = Vec::from_iter(lists.map(|param| param.id.number()));
        expected.sort();
        lists.sort();
        assert!(lists.len() > 5 && lists == expected, "{built:?}: {lists:?}");
    }
}
