"""Driving a page in AppTest."""


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def press(app, label):
    """Presses a button, and waits for any search that it starts."""
    labelled(app.button, label).click().run()
    for batch in list(app.session_state.visitor.batches.values()):
        for ticket in batch.tickets:
            ticket.wait()
    assert not app.run().exception


def words(app):
    shown = (*app.header, *app.markdown, *app.error, *app.warning, *app.info, *app.success)
    return " ".join(element.value for element in shown).replace("\xa0", " ")
