namespace Microsoft.CRM.Contact;

page 5050 "Contact Card"
{
    PageType = ListPlus;
    SourceTable = Contact;
}
