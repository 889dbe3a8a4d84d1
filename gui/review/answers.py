"""Notes what the user says of renames, as a step that Undo takes back."""

from collections.abc import Callable

from ontotrail.core.model.names import one_line
from ontotrail.core.phrases import counted
from ontotrail.core.verbs.review import NewAnswers, answer_renames

from ..tasks.runner import Task
from ..workspace.state import Reversible, Workspace

_VERBS = {True: "Confirm", False: "Reject", None: "Forget the answer on"}


def note_answers(workspace: Workspace, answers: NewAnswers) -> None:
    source, model = workspace.source, workspace.model
    if model is None or not answers:
        return
    earlier = {pair: workspace.notes.answers.get(pair) for pair in answers}
    title = _title(workspace, answers)

    def writing(which: NewAnswers) -> Callable[[Task], object]:
        return lambda _: answer_renames(source, model, which)

    def report(_result: object) -> None:
        workspace.did.emit(Reversible(title, writing(earlier), writing(answers)))
        workspace.said.emit(f"{title}: done. Edit > Undo takes that back.")

    workspace.change("Noting the answer", writing(answers), report)


def _title(workspace: Workspace, answers: NewAnswers) -> str:
    (_, new), answer = next(iter(answers.items()))
    verb = _VERBS[answer] if len(set(answers.values())) == 1 else "Answer"
    if len(answers) == 1 and workspace.view:
        return f"{verb} the rename to {one_line(workspace.view.review.name(new))}"
    return f"{verb} {counted(len(answers), 'rename')}"
