"""How much time and memory the reasoner may take."""

from PySide6.QtWidgets import QDialog, QFormLayout, QSpinBox, QWidget

from ontotrail.core.reasoning.reasoner import Limits

from .. import settings
from ..widgets.dialogs import buttons
from ..widgets.labels import label
from ..widgets.layouts import column


def chosen_limits() -> Limits:
    usual = Limits()
    return Limits(
        settings.recall("reasoner/seconds", int(usual.seconds)), settings.recall("reasoner/mb", usual.megabytes)
    )


def _number(value: float, least: int, most: int, unit: str) -> QSpinBox:
    box = QSpinBox(suffix=f" {unit}", minimum=least, maximum=most)
    box.setValue(int(value))
    return box


class LimitsDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Limits of the reasoner")
        limits, form = chosen_limits(), QFormLayout()
        self.seconds, self.memory = (
            _number(limits.seconds, 1, 86_400, "s"),
            _number(limits.megabytes, 64, 1 << 20, "MB"),
        )
        form.addRow("&Time for one version", self.seconds)
        form.addRow("&Memory", self.memory)
        note = label("A version that needs more is shown as undecided.", "muted")
        self.setLayout(column(form, note, buttons(self, "Save")[0], margin=14, spacing=10))

    def accept(self) -> None:
        settings.remember("reasoner/seconds", self.seconds.value())
        settings.remember("reasoner/mb", self.memory.value())
        super().accept()
