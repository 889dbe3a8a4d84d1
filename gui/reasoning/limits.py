"""How much time and memory the reasoner may take."""

from PySide6.QtWidgets import QDialog, QFormLayout, QSpinBox, QWidget

from ontotrail.core.reasoning.limits import Limits

from .. import settings
from ..widgets.dialogs import buttons
from ..widgets.labels import label
from ..widgets.layouts import column

_SECONDS_SETTING = "reasoner/seconds"
_MEMORY_SETTING = "reasoner/mb"


def chosen_limits() -> Limits:
    defaults = Limits()
    return Limits(
        seconds=settings.recall(_SECONDS_SETTING, int(defaults.seconds)),
        megabytes=settings.recall(_MEMORY_SETTING, defaults.megabytes),
    )


class LimitsDialog(QDialog):
    """Lets the user set the limits, which hold for every repository."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Limits of the reasoner")
        limits = chosen_limits()
        self.seconds = QSpinBox(suffix=" s", minimum=1, maximum=86_400)
        self.seconds.setValue(int(limits.seconds))
        self.memory = QSpinBox(suffix=" MB", minimum=64, maximum=1 << 20)
        self.memory.setValue(limits.megabytes)

        form = QFormLayout()
        form.addRow("&Time for one version", self.seconds)
        form.addRow("&Memory", self.memory)
        note = label("A version that needs more is shown as undecided.", "muted")
        button_box, _ = buttons(self, "Save")
        self.setLayout(column(form, note, button_box, margin=14, spacing=10))

    def accept(self) -> None:
        settings.remember(_SECONDS_SETTING, self.seconds.value())
        settings.remember(_MEMORY_SETTING, self.memory.value())
        super().accept()
