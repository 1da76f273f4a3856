"""Reads the notations that the grammar does not have, by translating each line into the house notation.

    frame        takes off what recurs around the statement on most lines
    sketches     takes a line apart, knowing nothing of the others
    inference    works out the file's conventions from all the sketches, and where each shape has its result
    translating  says what a line means under those conventions
    leftovers    sorts what remains, by the lines around it, into statements, prose and errors

`reader` runs these steps. The words themselves are data, in `vocabulary`. A translated line keeps the places of its
tokens in the user's text. After an edit, only the changed lines are sketched and counted, and the others are
translated again only if the conventions changed. `writing` spells a fix by filling in one of the file's own statements.
"""
