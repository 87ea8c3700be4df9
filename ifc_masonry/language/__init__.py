"""The rule language, which knows no norm: rule files and subjects go in, an outcome for each comes out.

The way is `parsing`, `compiling`, `evaluation`. Read docs/rule-language.md, then `compiling/program.py`.
"""
