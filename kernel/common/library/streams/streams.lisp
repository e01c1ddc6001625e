;;; Streams of strings and of files. They are Standard Lisp's, and a file's name is a string.

(defun load (name &key verbose print (if-does-not-exist t))
  "Runs the forms of a file. The .lisp at the end of its name may be left out."
  (let* ((full (|concat| (string name) ".lisp"))
         (name (if (and (not (probe-file name)) (probe-file full)) full name)))
    (and (or if-does-not-exist (probe-file name)) (|load| (card-path name)))))
