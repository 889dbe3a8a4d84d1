"""Every action's name, icon and keys, and the menus that hold them."""

from typing import NamedTuple

from ontotrail.core.verbs.check import LANGUAGES


class ActionSpec(NamedTuple):
    """How an action is shown. An `&` marks the letter that chooses it in its menu."""

    text: str
    keys: str = ""
    icon: str = ""
    is_toggle: bool = False
    # A second way to press it.
    other_keys: str = ""


def _semantics_specs() -> dict[str, ActionSpec]:
    specs = {}
    for number, (name, language) in enumerate(LANGUAGES.items(), 1):
        specs[f"semantics_{name}"] = ActionSpec(f"&{language.title}", f"Ctrl+Alt+{number}", is_toggle=True)
    return specs


SPECS = {
    "new": ActionSpec("&New repository…", "Ctrl+N", icon="new"),
    "new_from_folder": ActionSpec("New repository from a &folder…", icon="new-folder"),
    "open": ActionSpec("&Open…", "Ctrl+O", icon="open"),
    "compare_files": ActionSpec("&Compare two files…", "Ctrl+D", icon="compare"),
    "compare_folders": ActionSpec("Compare &two folders…", "Ctrl+Shift+D"),
    "import_folder": ActionSpec("&Import a folder of releases…", "Ctrl+I", icon="releases"),
    "demo": ActionSpec("Try the &demo", icon="demo"),
    "open_git": ActionSpec("Open a &git checkout…", "Ctrl+G", icon="branch"),
    "clone": ActionSpec("Clone a git repo&sitory…", icon="clone"),
    "git_setup": ActionSpec("Set &git up to use Ontotrail, or undo that…"),
    "new_branch": ActionSpec("&New branch from this version…", "Ctrl+Shift+B"),
    "branches": ActionSpec("&Branches…", "Ctrl+B", icon="branch"),
    "merge": ActionSpec("&Merge this version into the current branch", "Ctrl+Shift+M"),
    "union": ActionSpec("&Unite this version with the current branch"),
    "cherry_pick": ActionSpec("&Cherry-pick this version"),
    "review_branch": ActionSpec("Re&view this branch", "Ctrl+Alt+R"),
    "fetch_remote": ActionSpec("&Fetch", "Ctrl+Alt+F"),
    "pull": ActionSpec("Pu&ll", "Ctrl+Shift+L"),
    "push": ActionSpec("&Push", "Ctrl+Shift+U"),
    "remote": ActionSpec("Pull from another &remote…"),
    "refresh_git": ActionSpec("Refresh from the &git checkout", "F5"),
    "export_picture": ActionSpec("Export the graph as &PNG or SVG…", icon="export"),
    "export_report": ActionSpec("E&xport the changes as a report or patch…", "Ctrl+E", icon="export"),
    "tick": ActionSpec("Tick as &reviewed, or untick", "Ctrl+R"),
    "comment": ActionSpec("&Comment…", "Ctrl+Shift+R"),
    "revert": ActionSpec("Re&vert in the working file…"),
    "confirm_rename": ActionSpec("C&onfirm the rename"),
    "reject_rename": ActionSpec("Re&ject the rename"),
    "renames": ActionSpec("Re&names…"),
    "load_mapping": ActionSpec("&Load a table of renames…"),
    "used_by": ActionSpec("Show what touches a &file of mine…"),
    "migrate": ActionSpec("Mi&grate a file of mine…"),
    "search_history": ActionSpec("Search all of &history…", "Ctrl+Shift+F"),
    "apply_patch": ActionSpec("Save a patc&h as a version…"),
    "heat": ActionSpec("Shade b&y how often branches change", is_toggle=True),
    "old_labels": ActionSpec("Labels as they &were at From", is_toggle=True),
    "close": ActionSpec("C&lose", "Ctrl+W"),
    "quit": ActionSpec("&Quit", "Ctrl+Q"),
    "undo": ActionSpec("&Undo", "Ctrl+Z"),
    "redo": ActionSpec("&Redo", "Ctrl+Shift+Z", other_keys="Ctrl+Y"),
    "add_entity": ActionSpec("&Add an entity…", "Ctrl+Shift+N"),
    "rename_entity": ActionSpec("&Rename…", "Shift+F2"),
    "move_entity": ActionSpec("&Move…"),
    "relocate_entity": ActionSpec("Move to another &file…"),
    "deprecate_entity": ActionSpec("De&precate…"),
    "merge_entity": ActionSpec("Mer&ge into another…"),
    "delete_entity": ActionSpec("&Delete…"),
    "add_annotation": ActionSpec("Add an a&nnotation…"),
    "add_axiom": ActionSpec("Add an a&xiom…"),
    "run_script": ActionSpec("Run a &script of changes…"),
    "link_instances": ActionSpec("&Link this model to its schema…"),
    "temporal_annotations": ActionSpec("Temporal &annotations…"),
    "carry_over": ActionSpec("&Carry schema changes over to the instances"),
    "view_under": ActionSpec("View under a &newer schema…"),
    "validate": ActionSpec("&Validate this model"),
    "validate_file": ActionSpec("Validate a &document…"),
    "squash": ActionSpec("&Squash into one document…"),
    "representation": ActionSpec("Write the &representational schema…"),
    "export_temporal": ActionSpec("&Export as τOWL documents…"),
    "import_temporal": ActionSpec("&Import a τOWL document…"),
    "allow_outside": ActionSpec("Let locations reach &outside their folder", is_toggle=True),
    "people": ActionSpec("&People: a schema with instances"),
    "find": ActionSpec("&Filter or search", "Ctrl+F", icon="search"),
    "next_change": ActionSpec("&Next change", "F7", icon="down"),
    "previous_change": ActionSpec("&Previous change", "Shift+F7", icon="up"),
    "save": ActionSpec("&Save version…", "Ctrl+S", icon="save"),
    "load": ActionSpec("&Load version…", "Ctrl+L", icon="load"),
    "discard": ActionSpec("Discard chan&ges…"),
    "restore": ActionSpec("&Restore as a new version", icon="restore"),
    "properties": ActionSpec("&Details and label…", "F2"),
    "remove": ActionSpec("Re&move version"),
    "choose_file": ActionSpec("Choose the &working file…"),
    "choose_folder": ActionSpec("&Choose a working folder…"),
    "choose_sources": ActionSpec("Choose the folder's f&iles…"),
    "first": ActionSpec("&First version", "Ctrl+Shift+,", icon="first"),
    "previous": ActionSpec("&Previous version", "Ctrl+,", icon="previous"),
    "play": ActionSpec("Pl&ay", "Ctrl+P", icon="play", is_toggle=True),
    "next": ActionSpec("&Next version", "Ctrl+.", icon="next"),
    "last": ActionSpec("Las&t version", "Ctrl+Shift+.", icon="last"),
    "range": ActionSpec("&Keep From where it is", "Ctrl+K", icon="range", is_toggle=True),
    "swap": ActionSpec("Swap From and T&o", "Ctrl+Shift+K", icon="swap"),
    "show_overview": ActionSpec("Overview", "Ctrl+Shift+O"),
    "overview_first": ActionSpec("Open large changes on the overview", is_toggle=True),
    "show_changes": ActionSpec("&Changes", "Ctrl+1"),
    "show_hierarchy": ActionSpec("&Hierarchy", "Ctrl+2"),
    "show_snapshot": ActionSpec("&Snapshot", "Ctrl+3"),
    "show_query": ActionSpec("&Query", "Ctrl+4"),
    "show_problems": ActionSpec("Proble&ms", "Ctrl+5"),
    "show_services": ActionSpec("Se&rvices", "Ctrl+6"),
    "services": ActionSpec("Made-up &services and their ratings"),
    "next_panel": ActionSpec("Next &panel", "F6"),
    "back": ActionSpec("&Back", "Alt+Left"),
    "forward": ActionSpec("&Forward", "Alt+Right"),
    "versions_panel": ActionSpec("&Versions panel", "Ctrl+Shift+1", is_toggle=True),
    "entity_panel": ActionSpec("&Entity panel", "Ctrl+Shift+2", is_toggle=True),
    "modules_panel": ActionSpec("Mod&ules panel", "Ctrl+Shift+3", is_toggle=True),
    "triples": ActionSpec("Raw triples", "Ctrl+T", is_toggle=True),
    "parallel": ActionSpec("P&arallel hierarchies", "Ctrl+Shift+P", is_toggle=True),
    "by_date": ActionSpec("Timeline by &date", icon="calendar", is_toggle=True),
    "zoom_in": ActionSpec("Zoom &in", "Ctrl+=", icon="zoom-in"),
    "zoom_out": ActionSpec("Zoom &out", "Ctrl+-", icon="zoom-out"),
    "fit": ActionSpec("Fit the &graph", "Ctrl+0", icon="fit"),
    "names_label": ActionSpec("&Labels", is_toggle=True),
    "names_prefixed": ActionSpec("&Prefixed names", is_toggle=True),
    "names_iri": ActionSpec("&IRIs", is_toggle=True),
    "theme_system": ActionSpec("As the &system", is_toggle=True),
    "theme_light": ActionSpec("&Light", is_toggle=True),
    "theme_dark": ActionSpec("&Dark", is_toggle=True),
    "semantics_asserted": ActionSpec("&Asserted", "Ctrl+Alt+0", is_toggle=True),
    **_semantics_specs(),
    "why": ActionSpec("&Why?", "Ctrl+Shift+Y"),
    "check": ActionSpec("&Check this version", "F9"),
    "check_history": ActionSpec("Check &every version", "Shift+F9"),
    "bisect": ActionSpec("&Find the version that broke this"),
    "limits": ActionSpec("&Limits…"),
    "by_saving": ActionSpec("Timeline by when it was saved", icon="clock", is_toggle=True),
    "go_to_date": ActionSpec("Go to a dat&e…", "Ctrl+Shift+G"),
    "lock": ActionSpec("&Lock the entity as Always True", is_toggle=True),
    "locks": ActionSpec("Loc&ked entities…"),
    "export_history": ActionSpec("Export as one &document…"),
    "import_history": ActionSpec("&Import a history document…"),
    "publish": ActionSpec("&Publish to a graph store…"),
    "fetch": ActionSpec("&Read back from a graph store…"),
    "zip_code": ActionSpec("The &zip-code service, in OWL-S"),
    "run_query": ActionSpec("&Run the query", "Ctrl+Return"),
    "export_answers": ActionSpec("Export the &answers…", icon="export"),
    "allow_network": ActionSpec("Let queries reach the &network", is_toggle=True),
    "constraints": ActionSpec("Check the constraints of &OWL-S"),
    "serve": ActionSpec("&Serve on this machine", is_toggle=True),
    "models": ActionSpec("&Projects and models…", "Ctrl+M"),
    "backup": ActionSpec("&Back up the repository…"),
    "verify": ActionSpec("&Verify the repository"),
    "manual": ActionSpec("Ma&nual", "F1"),
    "panel_help": ActionSpec("Help on this &panel", "Shift+F1"),
    "shortcuts": ActionSpec("&Keyboard shortcuts", "Ctrl+/"),
    "desktop_entry": ActionSpec("Add Ontotrail to the applications &menu"),
    "about": ActionSpec("&About Ontotrail"),
}
ENTITY_MENU = (
    "add_entity add_annotation add_axiom | rename_entity move_entity relocate_entity | "
    "deprecate_entity merge_entity delete_entity"
)
# A word is an action, "|" a separator, and a word that starts with "&" a submenu.
MENUS = {
    "&File": "new new_from_folder open open_git clone &Recent | compare_files compare_folders import_folder "
    "&Examples | export_report export_picture &History | close quit",
    "&Edit": "undo redo | &Entity run_script | lock locks | find search_history next_change previous_change",
    "Ve&rsion": "save discard load restore apply_patch | properties remove | "
    "first previous play next last go_to_date | range swap | choose_file choose_folder choose_sources",
    "&Branch": "new_branch branches review_branch | merge union cherry_pick | fetch_remote pull push remote | "
    "refresh_git",
    "&View": "show_overview show_changes show_hierarchy show_snapshot show_query show_problems show_services | "
    "overview_first | "
    "next_panel back forward | versions_panel entity_panel modules_panel | triples parallel heat by_date by_saving | "
    "zoom_in zoom_out fit | &Names &Language old_labels &Theme",
    "Revie&w": "tick comment revert | confirm_rename reject_rename renames load_mapping | used_by migrate",
    "Reas&oner": "&Semantics why | check check_history bisect | limits",
    "&Tools": "run_query export_answers allow_network | &Instances constraints | serve | "
    "models verify backup | git_setup",
    "&Help": "manual panel_help shortcuts | desktop_entry about",
}
SUBMENUS = {
    "&Recent": "",
    "&Examples": "demo zip_code people services",
    "&Entity": ENTITY_MENU,
    "&Instances": "link_instances temporal_annotations | carry_over view_under | validate validate_file | "
    "squash representation export_temporal import_temporal | allow_outside",
    "&History": "export_history import_history | publish fetch",
    "&Language": "",
    "&Names": "names_label names_prefixed names_iri",
    "&Semantics": " ".join(f"semantics_{name}" for name in ("asserted", *LANGUAGES)),
    "&Theme": "theme_system theme_light theme_dark",
}
