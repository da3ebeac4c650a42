document.title = 'sample';
