namespace Microsoft.CRM.Opportunity;

page 5124 "Opportunity Card"
{
    PageType = Card;
    SourceTable = Opportunity;
}
