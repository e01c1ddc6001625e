;;; The machine, the editor and the console's transcript.

(defun lisp-implementation-type ()
  "The name of this Lisp."
  "Scute")

(defun lisp-implementation-version ()
  "The release of this Lisp."
  (kernel-version))

(defun software-type ()
  "The name of the operating system, which is this Lisp."
  (lisp-implementation-type))

(defun software-version ()
  "The release of the operating system."
  (lisp-implementation-version))

(defun machine-type ()
  "The kind of processor."
  "ARM64")

(defun machine-version ()
  "The kind of computer."
  "Raspberry Pi")

(defun machine-instance ()
  "Nil, since a board has no name of its own."
  nil)

(defun short-site-name ()
  "Nil, since a board does not know where it is."
  nil)

(defun long-site-name ()
  "Nil, since a board does not know where it is."
  nil)

(defun room (&optional (detail :default))
  "Collects garbage, and prints how much of the heap is in use. With t, it says more."
  (let ((used (|reclaim|)))
    (destructuring-bind (collections live capacity) (|gcstats|)
      (format t "~&~:D of ~:D bytes are in use.~%" used capacity)
      (when (eq detail t)
        (format t "~:D collection~:P took ~:D ms.~%" collections (|gctime|)))))
  (values))

(defun ed (&optional subject)
  "Edits a file or a function, or else what was edited last."
  (cond ((null subject) (funcall '|edit|))
        ((or (stringp subject) (pathnamep subject)) (funcall '|edit| (card-path subject)))
        (t (funcall '|edit| (function-symbol subject)))))

(defvar *%transcript* nil)

(defun dribble (&optional file)
  "Starts adding all that the console shows to a file. With no file, it stops."
  (set-transcript nil)
  (when *%transcript* (close (shiftf *%transcript* nil)))
  (when file
    (setq *%transcript*
          (set-transcript (open file :direction :output :if-exists :append
                                     :if-does-not-exist :create))))
  (values))
