// Monaco's own worker, which compares the two sides of a diff.
import 'monaco-editor/editor/editor.worker';
