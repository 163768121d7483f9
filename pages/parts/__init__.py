"""The widgets and state that pages share. A page is one file, and one line in `navigation`:

    import streamlit as st

    from core.jobs.request import Request
    from core.solving import sentences
    from pages.parts import jobs, shell, show

    visitor = shell.page("If it rains")              # First, always.
    if st.button("Find out"):
        jobs.start(visitor, "rain", [Request.solve(visitor.scenario, seconds=5)])
    if run := jobs.follow(visitor, "rain"):          # Progress and Stop, then the finished Run.
        show.mark_if_earlier(visitor, run.scenario)
        show.answer(sentences.answer_sentence(run.results()[0]))

| Module    | What it has |
| --------- | ----------- |
| `visitor` | One visitor's scenario, kept layouts, runs and studies. They outlast a reload. |
| `layouts` | The layouts on offer for the current scenario, and the current one. |
| `jobs`    | Starting solves, and following them. |
| `editing` | Widgets that edit the scenario, and take back what it refuses. |
| `show`    | Answers, figures and charts with their tables; `md` keeps users' text as text. |

The shell shows any WakewiseError that a page raises as a sentence. Widget keys start with the
page's name.
"""
