;;; Finding, renaming and deleting files.
;;;
;;; The kernel knows a file by its path, such as games/snake.lisp, and describes it by an entry.

(defun card-entry-name (entry) (car entry))

(defun is-folder-entry (entry) (cadr entry))

(defun card-entry-date (entry) (caddr entry))

(defun file-failure (file control &rest arguments)
  (error 'simple-file-error :pathname file :format-control control :format-arguments arguments))

;; Merged with the defaults, and translated.
(defun physical-pathname (file)
  (let ((pathname (merged-pathname file *default-pathname-defaults* nil)))
    (if (is-logical pathname) (translate-logical-pathname pathname) pathname)))

;; The steps from the top of the card, with none that stay or go up.
(defun folder-steps (pathname)
  (let ((steps nil))
    (dolist (step (cdr (path-directory pathname)) (|reverse| steps))
      (cond ((|equal| step "."))
            ((not (or (eq step :up) (eq step :back))) (setq steps (cons step steps)))
            ((and steps (not (eq (car steps) :wild-inferiors))) (setq steps (cdr steps)))
            (t (file-failure pathname "~A goes up from where nothing is above" pathname))))))

;; The names on the way to one file or folder.
(defun card-names (file)
  (let* ((pathname (physical-pathname file))
         (name (file-namestring pathname)))
    (when (is-wild-part (cdr (instance-fields pathname)))
      (file-failure pathname "~A has a wildcard, so it does not name one file" pathname))
    (|append| (folder-steps pathname) (and (not (|equal| name "")) (list name)))))

(defun card-path (file) (|stringjoin| (card-names file) "/"))

;; A file that is being made is not on the card until it is flushed.
(defun settled (file)
  (when (and (streamp file) (open-stream-p file) (output-stream-p file)
             (not (card-entry (card-path file))))
    (finish-output file))
  file)

(defun probe-file (file)
  "The truename of a file or folder, or nil if there is none."
  (let ((names (card-names (settled file)))
        (folders nil))
    (dolist (name names (card-pathname (cons :absolute (|reverse| folders)) ""))
      (setq names (cdr names))
      (let ((entry (card-entry (|stringjoin| (|reverse| (cons name folders)) "/"))))
        (cond ((null entry) (return nil))
              ((is-folder-entry entry) (setq folders (cons (card-entry-name entry) folders)))
              (names (return nil))
              (t (return (card-pathname (cons :absolute (|reverse| folders))
                                        (card-entry-name entry)))))))))

(defun missing-file (file verb)
  (file-failure (merge-pathnames file) "cannot ~A ~A: there is no ~:[card~;such file~]"
                verb (card-path file) (card-entry "")))

(defun truename (file)
  "The whole pathname of a file that exists, spelt as it is on the card."
  (or (probe-file file) (missing-file file "find")))

(defun file-write-date (file)
  "When a file was last written, as a universal time."
  (card-entry-date (or (card-entry (card-path (settled file))) (missing-file file "find"))))

(defun file-author (file)
  "Nil, since the card does not record who wrote a file."
  (truename file)
  nil)

(defun delete-file (file)
  "Removes a file, or a folder that is empty."
  (card-delete (card-path (or (probe-file file) (missing-file file "delete"))))
  t)

(defun rename-file (file new-name)
  "Gives a file another name, which must be free. The values are that, and both truenames."
  (let ((old (or (probe-file file) (missing-file file "rename")))
        (new (merge-pathnames new-name (merge-pathnames file))))
    (unless (equal (card-path old) (card-path new))
      (card-rename (card-path old) (card-path new)))
    (values new old (truename new))))

(defun ensure-directories-exist (file &key verbose)
  "Makes the folders in a pathname. The second value says whether any was missing."
  (let* ((folder (card-pathname (path-directory (physical-pathname file)) ""))
         (is-missing (not (card-entry (card-path folder)))))
    (when is-missing
      (when verbose (format t "~&; Making ~A~%" folder))
      (card-make-folder (card-path folder)))
    (values file is-missing)))

(defun directory (wildcard &key resolve-symlinks)
  "The truenames that fit a pattern, such as games/*.lisp, or **/*.* for everything."
  (let ((pattern (physical-pathname wildcard)))
    (loop for folder in (remove-duplicates (matching-folders nil (folder-steps pattern))
                                           :test #'equal :from-end t)
          append (if (or (path-name pattern) (path-type pattern))
                     (matching-files folder pattern)
                     (list (card-pathname (cons :absolute folder) ""))))))

;; A folder is given as the list of names that lead to it.
(defun folder-entries (folder)
  (let ((path (|stringjoin| folder "/")))
    (and (card-entry path) (card-entries path))))

(defun matching-folders (folder steps)
  (flet ((within (wanted later-steps)
           (loop for entry in (folder-entries folder)
                 when (and (is-folder-entry entry) (match-word (card-entry-name entry) wanted))
                   append (matching-folders (append folder (list (card-entry-name entry)))
                                            later-steps))))
    (cond ((null steps) (list folder))
          ((eq (car steps) :wild-inferiors)
           (append (matching-folders folder (cdr steps)) (within :wild steps)))
          (t (within (car steps) (cdr steps))))))

;; Folders that fit are listed too. A pattern with no type fits only names that have none.
(defun matching-files (folder pattern)
  (let ((wanted (card-pathname nil (file-namestring pattern))))
    (loop for entry in (folder-entries folder)
          for file = (card-pathname (cons :absolute folder) (card-entry-name entry))
          when (and (match-word (path-name file) (and (path-name pattern) (path-name wanted)))
                    (match-word (or (path-type file) :unspecific)
                                (or (path-type (if (path-name pattern) wanted pattern))
                                    :unspecific)))
            collect (if (is-folder-entry entry)
                        (card-pathname `(:absolute ,@folder ,(card-entry-name entry)) "")
                        file))))
