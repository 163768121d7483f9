"""The widgets and state that pages share. A page is one file, and one line in `navigation`:

    import streamlit as st

    from core.jobs.request import Request
    from core.solving import sentences
    from pages.parts import shell
    from pages.parts.display import show
    from pages.parts.running import jobs

    visitor = shell.page("If it rains")              # First, always.
    if st.button("Find out"):
        jobs.start(visitor, "rain", [Request.solve(visitor.scenario, seconds=5)])
    if batch := jobs.follow(visitor, "rain"):        # Progress and Stop, then the finished Batch.
        show.mark_if_earlier(visitor, batch.scenario)
        show.answer(sentences.answer_sentence(batch.results()[0]))

Each folder imports only from those below it:

| Folder    | What it has |
| --------- | ----------- |
| `shell`   | What surrounds every page: the menu, the sidebar, the logo, opening a link. |
| `place`   | A real place on the page “Your site”: name it, draw it, fetch it, correct it. |
| `uploads` | That page's forms for files. |
| `forms`   | Groups of controls that several pages share. |
| `running` | Starting solves in the background, and following them. |
| `display` | Answers, figures and charts with their tables; `show.md` keeps users' text as text. |
| `state`   | One visitor's scenario, layouts, solves and studies. They outlast a reload. |

The shell shows any WakewiseError that a page raises as a sentence. Widget keys start with the
page's name.
"""
