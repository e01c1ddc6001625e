;;; Pathnames from text and back: games/snake.lisp on the card, or HOST:GAMES;SNAKE.LISP.

(defun parse-namestring (thing &optional host (defaults *default-pathname-defaults*)
                         &key (start 0) end junk-allowed)
  "The pathname that a string spells, and the index where it ended."
  (let ((wanted (and host (checked-host host))))
    (flet ((on-wanted-host (pathname)
             (if (and wanted (not (equal wanted (path-host pathname))))
                 (error "~S is not on the host ~S" pathname host)
                 pathname)))
      (if (stringp thing)
          (let ((text (subseq thing start end))
                (usual (or wanted (path-host (pathname defaults)))))
            (if junk-allowed
                (handler-case (values (on-wanted-host (parsed-pathname text usual))
                                      (+ start (length text)))
                  (parse-error () (values nil start)))
                (values (on-wanted-host (parsed-pathname text usual)) (+ start (length text)))))
          (values (on-wanted-host (pathname thing)) start)))))

;; `usual-host` is for text that names none, and has no / to show that it is the card's.
(defun parsed-pathname (text usual-host)
  (let* ((colon (|stringsearch| ":" text))
         (host (and colon (known-host (|substring| text 0 colon)))))
    (cond (host (parsed-logical-pathname host (|substring| text (1+ colon))))
          ((and (stringp usual-host) (not (|stringsearch| "/" text)))
           (parsed-logical-pathname usual-host text))
          (t (parsed-card-pathname text)))))

(defun parsed-card-pathname (text)
  (let* ((backwards (|reverse| (|stringsplit| text "/")))
         (is-folder (|member| (car backwards) '("." ".." "~")))
         (folders (|reverse| (if is-folder backwards (cdr backwards))))
         (is-absolute (|member| (car folders) '("" "~")))
         (steps (|filter| (if is-absolute (cdr folders) folders)
                          (lambda (folder) (not (|equal| folder ""))))))
    (card-pathname (and folders
                        (cons (if is-absolute :absolute :relative) (|mapcar| steps #'parsed-step)))
                   (if is-folder "" (or (car backwards) "")))))

(defun parsed-step (text)
  (cond ((|equal| text "**") :wild-inferiors)
        ((|equal| text "..") :up)
        (t (parsed-word text))))

(defun parsed-word (text) (if (|equal| text "*") :wild text))

;; The type follows the last dot, unless that starts the name.
(defun card-pathname (directory file-name)
  (let* ((backwards (|reverse| (|stringsplit| file-name ".")))
         (name (|stringjoin| (|reverse| (cdr backwards)) ".")))
    (if (|equal| name "")
        (new-pathname nil nil directory
                      (and (not (|equal| file-name "")) (parsed-word file-name)) nil nil)
        (new-pathname nil nil directory (parsed-word name) (parsed-word (car backwards)) nil))))

(defun part-text (part)
  (cond ((stringp part) part)
        ((eq part :wild) "*")
        ((eq part :wild-inferiors) "**")
        ((or (eq part :up) (eq part :back)) "..")
        ((eq part :newest) "NEWEST")
        ((integerp part) (|tostring| part))
        (t "")))

(defun directory-text (directory is-logical)
  (let ((separator (if is-logical ";" "/")))
    (|concat| (if (|eqcar| directory (if is-logical :relative :absolute)) separator "")
              (|stringjoin| (|mapcar| (cdr directory)
                                      (lambda (step) (|concat| (part-text step) separator)))
                            ""))))

(defun dotted-part (part)
  (if (or (null part) (eq part :unspecific)) "" (|concat| "." (part-text part))))

(defun namestring (file)
  "The whole name of a file, as a string."
  (let ((pathname (pathname file)))
    (|concat| (if (is-logical pathname) (|concat| (path-host pathname) ":") "")
              (directory-namestring pathname)
              (file-namestring pathname))))

(defun host-namestring (file)
  "The host of a logical pathname, or an empty string."
  (part-text (path-host (pathname file))))

(defun directory-namestring (file)
  "The folders in the name of a file, as a string."
  (let ((pathname (pathname file)))
    (directory-text (path-directory pathname) (is-logical pathname))))

(defun file-namestring (file)
  "The name of a file without its folders, as a string."
  (let ((pathname (pathname file)))
    (|concat| (part-text (path-name pathname))
              (dotted-part (path-type pathname))
              (if (and (is-logical pathname) (path-type pathname))
                  (dotted-part (path-version pathname))
                  ""))))

(defun enough-namestring (file &optional (defaults *default-pathname-defaults*))
  "A short string that names the file, once it is merged with the defaults."
  (let* ((pathname (pathname file))
         (base (pathname defaults))
         (own (path-directory pathname))
         (shared (path-directory base)))
    (cond ((not (equal (path-host pathname) (path-host base))) (namestring pathname))
          ((and (|eqcar| own :absolute)
                shared
                (member (mismatch shared own :test #'equal) (list nil (length shared))))
           (let ((steps (nthcdr (length shared) own)))
             (|concat| (directory-text (and steps (cons :relative steps)) (is-logical pathname))
                       (file-namestring pathname))))
          (t (|concat| (directory-namestring pathname) (file-namestring pathname))))))

;; Whether reading its namestring gives the same parts. A name with a dot and no type does not.
(defun is-spelt-truly (pathname)
  (let ((again (parsed-pathname (namestring pathname) nil)))
    (and (equal (path-directory again) (path-directory pathname))
         (equal (path-name again) (path-name pathname))
         (equal (path-type again) (path-type pathname))
         (equal (path-device again) (path-device pathname))
         (or (is-logical pathname) (member (path-version pathname) '(nil :newest))))))

(defun print-pathname (pathname stream)
  (cond ((and *print-readably* (not (is-spelt-truly pathname)))
         (unless *read-eval* (error 'print-not-readable :object pathname))
         (put-text "#." stream)
         (prin1 (pathname-form pathname) stream))
        ((or *print-escape* *print-readably*)
         (put-text "#P" stream)
         (prin1 (namestring pathname) stream))
        (t (put-text (namestring pathname) stream)))
  pathname)

(defun pathname-form (pathname)
  (list 'make-pathname :host (path-host pathname) :device (list 'quote (path-device pathname))
                       :directory (list 'quote (path-directory pathname))
                       :name (path-name pathname) :type (path-type pathname)
                       :version (path-version pathname)))
