"""Every command under its heading in the help, with its examples. The daily commands come first."""

from .parser import PROGRAM

GROUPS: dict[str, dict[str, list[str]]] = {
    "Every day": {
        "status": ["farm.ontotrail", ". --fail-on breaking"],
        "diff": [
            "farm-old.owl farm.owl",
            "v1.0 v2.0 --repo farm.ontotrail --overview",
            "main my-branch --repo . --merge-base --format html -o review.html",
        ],
        "commit": ['farm.ontotrail farm.owl -m "Add the goats" --label v2.1', '. -m "Add the goats"'],
        "log": ["farm.ontotrail", ". --search goat"],
        "branch": ["farm.ontotrail", "farm.ontotrail my-branch --from v2.0"],
        "switch": ["farm.ontotrail my-branch"],
        "merge": ["farm.ontotrail my-branch --into main"],
        "resolve": ["farm.ontotrail", "farm.ontotrail --take theirs all"],
        "pull": ["."],
        "push": [".", "farm.ontotrail git@example.org:team/farm.git"],
        "discard": ["farm.ontotrail"],
        "undo": ["farm.ontotrail", "farm.ontotrail --list"],
    },
    "Getting started": {
        "example": ["farm examples"],
        "init": ["farm.ontotrail"],
        "clone": ["git@example.org:team/farm.git farm --checkout", "git@example.org:team/farm.git farm.ontotrail"],
        "sources": [".", ". --write"],
        "git-setup": [".", ". --status"],
        "import-git": ["farm.ontotrail farm-checkout src/farm.owl"],
        "import-folder": ["farm.ontotrail releases --dry-run"],
        "completion": ["bash"],
    },
    "Reviewing and tracing": {
        "review": ["farm.ontotrail v1.0 v2.0 --tick goat", 'farm.ontotrail v1.0 v2.0 --comment goat "Why here?"'],
        "history": ["farm.ontotrail goat"],
        "blame": ["farm.ontotrail goat --at v2.0"],
        "search": ["farm.ontotrail goat"],
        "renames": ["farm.ontotrail --confirm https://example.org/farm#Hog https://example.org/farm#Pig"],
        "revert": ["farm.ontotrail 6e4cd28ce4"],
        "restore": ['farm.ontotrail v1.0 -m "Go back to the first release"'],
        "cherry-pick": ["farm.ontotrail my-branch"],
    },
    "Pull requests": {
        "pr-comment": [". --base main -o comment.md", ". --fail-on never --fail-on-fault warn"],
        "pr-post": ["comment.md"],
        "ci-setup": [". github --install git+https://example.org/ontotrail.git"],
    },
    "Reasoning": {
        "check": ["farm.owl --coherent", "--repo farm.ontotrail"],
        "why": ["v2.0 goat animal --repo farm.ontotrail"],
        "bisect": ["farm.ontotrail main goat"],
    },
    "Files and imports": {
        "migrate": ["farm-old.owl farm.owl herd.csv", "farm-old.owl farm.owl herd.csv -o herd-new.csv"],
        "checkout": ["farm.ontotrail v1.0 -o farm-old.owl", "farm.ontotrail v1.0 --syntax turtle -o farm-old.ttl"],
        "convert": ["farm.owl -o farm.ttl"],
        "problems": ["farm.owl"],
        "imports": ["farm.owl", "main --repo farm.ontotrail --download"],
        "merge-files": ["base.owl ours.owl theirs.owl -o merged.owl"],
        "patch": ["farm.owl goats.rdfp -o farm-new.owl"],
        "commit-patch": ['farm.ontotrail goats.rdfp -m "Add the goats"'],
    },
    "Looking after a repository": {
        "list": ["farm.ontotrail"],
        "create": ["farm.ontotrail model herd"],
        "rename": ["farm.ontotrail version main v2.1"],
        "amend": ["farm.ontotrail v1.0 --valid-from 2020-01-31"],
        "metadata": ["farm.ontotrail version v1.0 --set notes.ttl"],
        "remove": ["farm.ontotrail model herd"],
        "backup": ["farm.ontotrail farm-backup.ontotrail"],
        "verify": ["farm.ontotrail"],
        "reindex": ["farm.ontotrail"],
    },
    "Queries and time": {
        "query": ["farm.ontotrail labels.rq --at v1.0", "farm.ontotrail labels.rq --across --format csv"],
        "queries": ["farm.ontotrail"],
        "intervals": ["farm.ontotrail goat"],
        "constraints": ["farm.ontotrail"],
        "lock": ["farm.ontotrail goat"],
        "unlock": ["farm.ontotrail goat"],
    },
    "Publishing a history": {
        "serve": ["farm.ontotrail --port 8471"],
        "publish": ["farm.ontotrail http://localhost:7878/store v1.0 v2.0"],
        "fetch": [".", "farm.ontotrail http://localhost:7878/store"],
        "export-history": ["farm.ontotrail -o history.trig"],
        "import-history": ["copy.ontotrail history.trig"],
        "extract": ["history.trig v1.0 -o farm-old.owl"],
        "tag": ["farm.owl --number 1.0.0 -o tagged.owl"],
    },
    "Schemas and instances (τOWL)": {
        "apply": ["farm.ontotrail changes.txt --dry-run"],
        "link": ["farm.ontotrail herd farm"],
        "unlink": ["farm.ontotrail herd"],
        "propagate": ["farm.ontotrail --dry-run"],
        "view-under": ["farm.ontotrail main --model herd -o herd-now.ttl"],
        "annotations": ["farm.ontotrail --model farm --list"],
        "validate-schema": ["farm.ontotrail --model farm"],
        "validate-instances": ["farm.ontotrail --model herd"],
        "export-temporal": ["farm.ontotrail documents --model farm"],
        "import-temporal": ["copy.ontotrail herd.xml"],
        "representation": ["farm.ontotrail --model herd -o herd.xsd"],
        "squash": ["farm.ontotrail --model herd -o herd.xml"],
        "unsquash": ["herd.xml slices"],
    },
    "Services and their ratings": {
        "services": ["services.ontotrail", "services.ontotrail CarRental"],
        "add-service": ['services.ontotrail car-9 CarRental --name "Town cars"'],
        "rate": ["services.ontotrail car-9 price 42 --unit EUR"],
        "ratings": ["services.ontotrail car-9"],
        "withdraw-rating": ["services.ontotrail car-9 price 42"],
        "select": ['services.ontotrail CarRental --limit "price<=50 EUR" --weight price=2'],
        "import-services": ["services.ontotrail ratings.csv --category CarRental"],
    },
    "Called by git, once git-setup has run": {
        "git-merge-driver": ["base.owl ours.owl theirs.owl src/farm.owl"],
        "git-diff-driver": ["farm.owl farm-old.owl 1f0c3a2 100644 farm.owl 9b7e5d4 100644"],
        "git-merge-check": ["pre-merge-commit 4b825dc6"],
    },
}

# A command's help explains those of these words that its arguments use.
TERMS = {
    "REF": "A REF names a version: a branch, a label, an id or its first four or more characters, or @DATE. "
    "REF~2 lies two versions before REF. In a checkout, any git revision will do.",
    "ENTITY": "An ENTITY is an IRI, a prefixed name or a label.",
    "DATE": "A DATE is written as 2024-05-31 or 2024-05-31T14:30, and is in UTC unless it names a zone.",
}


def examples_of(name: str) -> list[str]:
    """Returns whole command lines."""
    for commands in GROUPS.values():
        if name in commands:
            return [f"{PROGRAM} {name} {arguments}" for arguments in commands[name]]
    return []
