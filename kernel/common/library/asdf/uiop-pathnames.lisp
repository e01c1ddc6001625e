;;; What UIOP adds to pathnames.

(defun uiop:pathname-directory-pathname (file)
  "The pathname of the folder that a file is in."
  (make-pathname :name nil :type nil :version nil :defaults file))

(defun uiop:directory-pathname-p (file)
  "Whether a pathname has folders but no name."
  (and file (string= (file-namestring file) "")))

(defun uiop:ensure-directory-pathname (file)
  "A pathname, with any name at its end taken as that of a folder."
  (if (uiop:directory-pathname-p file)
      (pathname file)
      (make-pathname :directory `(,@(or (pathname-directory file) '(:relative))
                                  ,(file-namestring file))
                     :name nil :type nil :version nil :defaults file)))

(defun uiop:parse-unix-namestring (name &key type)
  "The pathname for a name with slashes. :type is added to it, or is :directory for a folder."
  (if (or (null name) (pathnamep name))
      name
      (let ((text (asdf:coerce-name name)))
        (cond ((eq type :directory) (uiop:ensure-directory-pathname (parsed-card-pathname text)))
              (type (parsed-card-pathname (|concat| text "." type)))
              (t (parsed-card-pathname text))))))

(defun uiop:merge-pathnames* (file &optional (defaults *default-pathname-defaults*))
  "Like merge-pathnames, but either may be nil."
  (if (and file defaults) (merge-pathnames file defaults nil) (or file defaults)))

(defun uiop:subpathname (base name &key type)
  "The pathname of something in the folder of another."
  (let ((pathname (uiop:parse-unix-namestring name :type type)))
    (uiop:merge-pathnames* (cond ((not (pathnamep name)) pathname)
                                 ((eq type :directory) (uiop:ensure-directory-pathname name))
                                 (t (merge-pathnames name (make-pathname :type type) nil)))
                           (and base (uiop:pathname-directory-pathname base)))))

(defun uiop:ensure-pathname (file &key defaults want-file want-existing ensure-directory
                                    ensure-absolute ensure-directories-exist &allow-other-keys)
  "A pathname for a file. The options that start with want check it, and the others change it."
  (when file
    (let ((pathname (if ensure-directory (uiop:ensure-directory-pathname file) (pathname file))))
      (when ensure-absolute
        (setq pathname (merge-pathnames (uiop:merge-pathnames* pathname defaults))))
      (when (and want-file (uiop:directory-pathname-p pathname))
        (file-failure pathname "~A names a folder, not a file" pathname))
      (when ensure-directories-exist (ensure-directories-exist pathname))
      (when want-existing (truename pathname))
      pathname)))

(defun uiop:absolute-pathname-p (file)
  "The pathname of a file if it starts at the top of the card, and otherwise nil."
  (and file (|eqcar| (pathname-directory file) :absolute) (pathname file)))

(defun uiop:pathname-parent-directory-pathname (file)
  "The pathname of the folder above the one that a file is in."
  (merge-pathnames (make-pathname :directory '(:relative :back))
                   (uiop:pathname-directory-pathname file)
                   nil))

(defun uiop:native-namestring (file)
  "The name of a file on the card, as a string."
  (and file (namestring (translate-logical-pathname file))))

(defun uiop:getcwd ()
  "The folder that names are taken to be in."
  (uiop:pathname-directory-pathname (merge-pathnames "")))
