;;; What UIOP adds to files and streams.

(defun uiop:file-exists-p (file)
  "The truename of a file, or nil if there is none or it is a folder."
  (let ((found (and file (probe-file file))))
    (and (not (uiop:directory-pathname-p found)) found)))

(defun uiop:directory-exists-p (folder)
  "The truename of a folder, or nil if there is none."
  (let ((found (and folder (probe-file folder))))
    (and (uiop:directory-pathname-p found) found)))

(defun uiop:directory-files (folder &optional (pattern "*.*"))
  "The files in a folder."
  (remove-if #'uiop:directory-pathname-p
             (directory (merge-pathnames pattern (uiop:ensure-directory-pathname folder)))))

(defun uiop:subdirectories (folder)
  "The folders in a folder."
  (directory (merge-pathnames "*/" (uiop:ensure-directory-pathname folder))))

(defun uiop:delete-file-if-exists (file)
  "Deletes a file, if there is one."
  (and file (probe-file file) (delete-file file)))

(defun uiop:rename-file-overwriting-target (file new-name)
  "Renames a file, after deleting any other that has the new name."
  (let ((target (merge-pathnames new-name (truename file))))
    (unless (equal (probe-file target) (truename file))
      (uiop:delete-file-if-exists target))
    (rename-file file target)))

(defun uiop:copy-file (file new-name)
  "Copies a file, over any that has the new name."
  (write-whole-file (card-path new-name) (whole-file (card-path file)) nil)
  nil)

(defun uiop:temporary-directory ()
  "The folder for files that are soon deleted."
  (pathname "/tmp/"))

(defmacro uiop:with-temporary-file ((&key stream pathname (prefix "tmp") (type "tmp") keep
                                       (direction :io) (element-type ''character)
                                     &allow-other-keys)
                                    &body body)
  "Runs the body with names for the :stream or the :pathname of a new file, which is then deleted
   unless :keep is true. Forms after :close-stream run once the file has been closed."
  (let ((file (or pathname (temporary)))
        (afterwards (member :close-stream body)))
    `(let ((,file (unused-pathname ,prefix ,type)))
       (unwind-protect
            (progn ,(if stream
                        `(with-open-file (,stream ,file :direction ,direction :if-exists :supersede
                                                        :element-type ,element-type)
                           ,@(ldiff body afterwards))
                        `(progn ,@(ldiff body afterwards)))
                   ,@(cdr afterwards))
         (unless ,keep (uiop:delete-file-if-exists ,file))))))

;; The file is made at once, so that no other call chooses it.
(defun unused-pathname (prefix type)
  (loop for number from 1
        for file = (make-pathname :name (format nil "~A~D" prefix number) :type type
                                  :defaults (ensure-directories-exist (uiop:temporary-directory)))
        unless (probe-file file)
          return (pathname (open file :direction :probe :if-does-not-exist :create))))

(defun uiop:slurp-stream-string (stream &key element-type)
  "All the text that is left in a stream."
  (with-output-to-string (text)
    (loop (multiple-value-bind (line is-unended) (read-line stream nil "")
            (write-string line text)
            (if is-unended (return) (terpri text))))))

(defun uiop:read-file-string (file &rest options)
  "All the text of a file."
  (with-open-stream (stream (apply #'open file options))
    (uiop:slurp-stream-string stream)))

(defun uiop:read-file-lines (file &rest options)
  "The list of the lines of a file."
  (with-open-stream (stream (apply #'open file options))
    (loop for line = (read-line stream nil) while line collect line)))

(defun uiop:read-file-forms (file &key count)
  "The list of the forms in a file, or of the first :count of them."
  (with-open-file (stream file)
    (loop for index from 0
          for form = (if (eql index count) stream (read stream nil stream))
          until (eq form stream)
          collect form)))

(defun uiop:read-file-form (file &key (at 0))
  "One form of a file. :at is its index, or a list of indexes that goes on inside it."
  (let ((indexes (uiop:ensure-list at)))
    (reduce (lambda (form index) (nth index form)) indexes
            :initial-value (uiop:read-file-forms file :count (1+ (car indexes))))))
